namespace RailGrid.Core;

/// <summary>The figures by which records and the model are compared. Each is null where nothing shows it.</summary>
internal sealed class Punctuality(IReadOnlyList<RecordedDay> days)
{
    /// <summary>A train further than this from its time has had an incident, or is matched to the wrong trip.</summary>
    public const int MostLate = 15 * Clock.Minute;

    /// <summary>The same for a change over one section.</summary>
    public const int MostChange = 5 * Clock.Minute;

    private const int Noticed = 2 * Clock.Minute;

    /// <summary>In seconds, with early counted as on time, as for the next two.</summary>
    public double? AtStart => Trips.Average(trip => Late(trip.Leaving[0]));

    /// <summary>Of the trips that did not have to wait for their trainset.</summary>
    public double? AtAFreeStart => days.SelectMany(FreeStarts).Average(trip => Late(trip.Leaving[0]));

    public double? AtEnd => Trips.Average(trip => Late(trip.AtEnd));

    /// <summary>Of all departures, from 0 to 100.</summary>
    public double? PercentNoticed =>
        Trips
            .SelectMany(trip => trip.Leaving)
            .Select(Late)
            .OfType<int>()
            .Average(late => (int?)(late > Noticed ? 100 : 0));

    /// <summary>
    /// The deviation of the change in lateness over a section. Each section's own mean is taken out, since that is the
    /// timetable's rounding or its slack, and the same for every train.
    /// </summary>
    public double? Drift()
    {
        var sections = Trips.SelectMany(Changes).GroupBy(own => own.Section, own => own.Seconds).ToList();
        var freedom = sections.Sum(changes => changes.Count() - 1);
        return freedom > 0 ? Math.Sqrt(sections.Sum(Scatter) / freedom) : null;
    }

    /// <summary>The correlation of a trainset's lateness at a terminus with that of its next start.</summary>
    public double? PassedOn()
    {
        var turns = (
            from day in days
            from turn in day.Turns
            let arriving = Late(day.Trips[turn.From].AtEnd)
            let leaving = Late(day.Trips[turn.To].Leaving[0])
            where arriving is not null && leaving is not null
            select (Arriving: arriving.Value, Leaving: leaving.Value)
        ).ToList();
        if (turns.Count < 2)
            return null;
        var arrivals = Scatter(turns.Select(turn => turn.Arriving));
        var starts = Scatter(turns.Select(turn => turn.Leaving));
        var together = (Scatter(turns.Select(turn => turn.Arriving + turn.Leaving)) - arrivals - starts) / 2;
        return arrivals * starts > 0 ? together / Math.Sqrt(arrivals * starts) : null;
    }

    private IEnumerable<RecordedTrip> Trips => days.SelectMany(day => day.Trips);

    private static int? Late(int? seconds) =>
        seconds is >= -MostLate and <= MostLate ? Math.Max(0, seconds.Value) : null;

    /// <summary>The sum of squares about the mean.</summary>
    private static double Scatter(IEnumerable<int> values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    private static IEnumerable<RecordedTrip> FreeStarts(RecordedDay day)
    {
        bool Holds(Turn turn)
        {
            var before = day.Trips[turn.From];
            var layover = day.Trips[turn.To].Planned.Origin.Departure - before.Planned.Destination.Arrival;
            return before.AtEnd > Math.Max(0, layover - turn.Turnaround);
        }
        var held = day.Turns.Where(Holds).Select(turn => turn.To).ToHashSet();
        return day.Trips.Where((_, trip) => !held.Contains(trip));
    }

    private static IEnumerable<(Section Section, int Seconds)> Changes(RecordedTrip trip) =>
        from stop in Enumerable.Range(1, trip.Leaving.Length - 1)
        let change = trip.Leaving[stop] - trip.Leaving[stop - 1]
        where change is >= -MostChange and <= MostChange
        select (new Section(trip.Planned.Calls[stop - 1].Station, trip.Planned.Calls[stop].Station), change.Value);
}
