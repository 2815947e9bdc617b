using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A run of the feed that a plan keeps as it is, on some service days.</summary>
internal sealed record KeptRun(Trip Trip, OriginalRun Run, DateOnly[] Dates);

/// <summary>
/// Finds which of the feed's trains each of a plan's is: the same train unchanged, or one that was moved.
/// </summary>
internal sealed class Succession
{
    /// <summary>A train that is further than this from any of today's is a new one.</summary>
    private const int MostMoved = 15 * Clock.Minute;
    private readonly StoredPlan plan;
    private readonly OriginalService original;
    private readonly PlannedDates planned;
    private readonly Dictionary<(string Service, int DaysLater), DateOnly[]> datesOf = [];
    private readonly Dictionary<Trip, OriginalRun> predecessors = new(ReferenceEqualityComparer.Instance);

    public Succession(StoredPlan plan, OriginalService original, PlannedDates planned)
    {
        this.plan = plan;
        this.original = original;
        this.planned = planned;
        var routeOf = plan.RoutesOfLines();
        var runsBy = original.Runs.Where(run => DatesOf(run).Length > 0).ToLookup(run => Stations(run.Stops));
        var pairs =
            from trip in plan.Trips
            let stops = trip.Stops()
            from run in runsBy[Stations(stops)]
            let moved = Math.Abs(run.Departure - stops[0].Departure)
            where moved <= MostMoved
            let isSame = IsSame(trip, stops, run)
            orderby !isSame, run.Trip.Route.Id != routeOf[(trip.Line, trip.Direction)].Id, moved
            select (trip, run, isSame);

        // On each day of the week a run is one train of the plan at most, and a train has one run on each date.
        var taken = new Dictionary<OriginalRun, Days>(ReferenceEqualityComparer.Instance);
        var covered = new Dictionary<Trip, HashSet<DateOnly>>(ReferenceEqualityComparer.Instance);
        foreach (var (trip, run, isSame) in pairs)
        {
            covered.TryAdd(trip, []);
            var free = trip.Days & ~taken.GetValueOrDefault(run);
            var dates = Array.FindAll(DatesOf(run), date =>
                free.HasFlag(Week.Of(date)) && !covered[trip].Contains(date)
            );
            if (dates.Length == 0)
                continue;
            covered[trip].UnionWith(dates);
            taken[run] = taken.GetValueOrDefault(run) | dates.Select(Week.Of).Combined();
            predecessors.TryAdd(trip, run);
            if (isSame)
                Unchanged.Add(new KeptRun(trip, run, dates));
        }
    }

    public List<KeptRun> Unchanged { get; } = [];

    /// <summary>The run that a trip takes the place of. Null for a new train.</summary>
    public OriginalRun? PredecessorOf(Trip trip) => predecessors.GetValueOrDefault(trip);

    /// <summary>The planned service days on which the feed has a run.</summary>
    public DateOnly[] DatesOf(OriginalRun run)
    {
        var key = (run.Trip.Service, run.DaysLater);
        if (datesOf.TryGetValue(key, out var dates))
            return dates;

        dates = [.. planned.Dates.Where(date => original.Calendar.Runs(key.Service, date.AddDays(key.DaysLater)))];
        datesOf[key] = dates;
        return dates;
    }

    private static string Stations(Call[] stops) => string.Join(',', stops.Select(call => call.Station));

    /// <summary>
    /// Where a feed has one time for a stop, the import had the train arrive a little before it. That is no change.
    /// </summary>
    private bool IsSame(Trip trip, Call[] stops, OriginalRun run)
    {
        bool IsAsPublished(Call call, int at)
        {
            var published = run.Stops[at];
            var isLast = at == stops.Length - 1;
            var hasOneTime = published.Arrival == published.Departure;
            var arrivesAlike = call.Arrival == published.Arrival || (hasOneTime && WasImportedSo(call, run, at));
            var assigned = plan.Platforms.Of(trip, call) is { } code ? original.StopOf(call.Station, code) : null;
            return (at == 0 || arrivesAlike)
                && (isLast || call.Departure == published.Departure)
                && (assigned is null || assigned == run.Platforms[at]);
        }
        return stops.Index().All(stop => IsAsPublished(stop.Item, stop.Index));
    }

    /// <summary>
    /// An earlier arrival at a stop on the way shows nowhere in such a feed, but one at the last stop would.
    /// </summary>
    private bool WasImportedSo(Call call, OriginalRun run, int at) =>
        at < run.Stops.Length - 1
        || ImportedEnds.Contains((run.Stops[0].Station, run.Departure, call.Station, call.Arrival));

    private HashSet<(int, int, int, int)> ImportedEnds =>
        field ??= [
            .. (plan.PlannedOn?.Timetable ?? []).Select(trip =>
                (trip.Origin.Station, trip.Origin.Departure, trip.Destination.Station, trip.Destination.Arrival)
            ),
        ];
}
