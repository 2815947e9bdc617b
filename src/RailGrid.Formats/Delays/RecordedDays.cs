using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Puts the rows of an operator's records together: into trips, trainsets' turns, and days.</summary>
/// <param name="zone">Asked for only where UTC has to be set against the railway's clocks.</param>
internal sealed class RecordedDays(Lazy<TimeZoneInfo> zone, LeftOut leftOut, int turnaround)
{
    /// <summary>After longer, a trainset may have done anything between two trips.</summary>
    private const int LongestLayover = Clock.Hour;

    /// <summary>Without a column of dates, earlier times belong to the day before.</summary>
    private const int DayStarts = 3 * Clock.Hour;

    private readonly Dictionary<string, int> stations = [];

    public RecordedDay[] Of(Dictionary<RunKey, List<Visit>> runs)
    {
        var hasDepartures = runs.Values.Any(visits =>
            visits.Exists(visit => (visit.Out ?? visit.OutOfPrevious) is not null)
        );
        var trips =
            from run in runs
            from dated in run.Value.GroupBy(visit => run.Key.Date ?? DateOf(visit.DueOut))
            let key = run.Key with
            {
                Date = dated.Key,
            }
            let trip = TripOf(key, [.. dated], hasDepartures)
            where trip is not null
            orderby key.Date, trip.Planned.Origin.Departure, trip.Planned.Destination.Arrival
            select (Key: key, Trip: trip);
        return [.. trips.GroupBy(own => own.Key.Date).Select(day => DayOf([.. day]))];
    }

    /// <summary>The same time of day, on the day that is nearest.</summary>
    private static long Near(long clock, long time) =>
        clock + Clock.Day * (long)Math.Round((double)(time - clock) / Clock.Day);

    private DateOnly DateOf(Stamp due) =>
        DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(due.Kind == StampKind.Clock ? 0 : Local(due) - DayStarts));

    private long Local(Stamp stamp) =>
        stamp.Kind == StampKind.Utc
            ? stamp.Seconds
                + (long)zone.Value.GetUtcOffset(DateTimeOffset.FromUnixTimeSeconds(stamp.Seconds)).TotalSeconds
            : stamp.Seconds;

    /// <summary>A time without a date is on the day that is nearest, since clocks start again at midnight.</summary>
    private int? Between(Stamp from, Stamp? to)
    {
        if (to is not { } until)
            return null;
        var seconds = from.Kind == until.Kind ? until.Seconds - from.Seconds : Local(until) - Local(from);
        var isUndated = from.Kind == StampKind.Clock || until.Kind == StampKind.Clock;
        return (int)Math.Clamp(isUndated ? Near(seconds, 0) : seconds, -Clock.Latest, Clock.Latest);
    }

    private RecordedTrip? TripOf(RunKey key, Visit[] rows, bool hasDepartures)
    {
        Visit[] visits =
        [
            .. rows.DistinctBy(visit => (visit.Sequence, visit.Stop, visit.DueOut))
                .OrderBy(visit => visit.Sequence ?? Between(rows[0].DueOut, visit.DueOut)),
        ];
        if (visits.Length < rows.Length)
            leftOut.Add("that repeat a stop", key.Trip, rows.Length - visits.Length);

        var first = visits[0].DueOut;
        var midnight = first.Kind == StampKind.Clock ? 0 : Stamp.Midnight(key.Date!.Value);
        var start = (int)Math.Clamp(first.Seconds - midnight, -Clock.Latest, Clock.Latest);
        Call CallOf(Visit visit)
        {
            stations.TryAdd(visit.Stop, stations.Count);
            return new(
                stations[visit.Stop],
                start + Between(first, visit.DueIn)!.Value,
                start + Between(first, visit.DueOut)!.Value
            );
        }
        var calls = Array.ConvertAll(visits, CallOf);
        var goesBack = calls
            .Zip(calls.Skip(1))
            .Any(pair => pair.Second.Arrival < pair.First.Departure || pair.Second.Departure < pair.Second.Arrival);
        if (calls.Length < 2 || goesBack)
        {
            leftOut.Add(
                goesBack ? "of trips whose scheduled times go back" : "of trips with one stop",
                key.Trip,
                visits.Length
            );
            return null;
        }

        // With arrivals alone, a train left as late as it next arrives.
        int? Leaving(Visit here, Visit next) =>
            hasDepartures ? Between(here.DueOut, here.Out ?? next.OutOfPrevious) : Between(next.DueIn, next.In);
        int?[] leaving = [.. visits.Zip(visits.Skip(1), Leaving)];
        var planned = new Trip(key.Trip, Line: "", Direction: 0, calls);
        return new RecordedTrip(planned, leaving, Between(visits[^1].DueIn, visits[^1].In) ?? leaving[^1]);
    }

    private RecordedDay DayOf((RunKey Key, RecordedTrip Trip)[] day)
    {
        // A simulated trip's luck goes by its name, and a fit must not depend on how the records spell it.
        RecordedTrip Numbered(RecordedTrip trip, int place) =>
            trip with
            {
                Planned = trip.Planned with { Name = $"{day[0].Key.Date:O} {place:D7}" },
            };
        RecordedTrip[] trips = [.. day.Select(own => own.Trip).Select(Numbered)];
        var turns =
            from vehicle in Enumerable.Range(0, day.Length).GroupBy(trip => day[trip].Key.Vehicle)
            where vehicle.Key is not null
            let inOrder = vehicle.OrderBy(trip => trips[trip].Planned.Origin.Departure).ToList()
            from pair in inOrder.Zip(inOrder.Skip(1))
            let layover = trips[pair.Second].Planned.Origin.Departure - trips[pair.First].Planned.Destination.Arrival
            where layover is > 0 and <= LongestLayover
            select new Turn(pair.First, pair.Second, turnaround);
        return new RecordedDay(trips, [.. turns]);
    }
}
