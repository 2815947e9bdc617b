namespace RailGrid.Core;

/// <summary>
/// Today's first trains and last journeys, which a plan must match but for some slack. Those that the period leaves out
/// are let go.
/// </summary>
internal sealed class SpanToKeep
{
    private SpanToKeep(Scenario scenario, int slack)
    {
        Slack = slack;
        Where = scenario.Settings.Where(ScenarioSettings.KeepSpan);
        Today = new ServiceSpan(scenario.Network, scenario.Today());
        var period = scenario.Period;
        bool IsInPeriod(Hop hop) => period.Contains(Today.Trips[hop.Trip].Origin.Departure);

        FirstTrains = [.. Today.FirstTrains().Where(IsInPeriod)];
        var journeys = Today
            .LastDepartures()
            .Select(last => Today.LastJourneysTo[last.Destination].Rides(last.Origin).ToArray());
        LastJourneys = [.. journeys.Where(rides => Array.TrueForAll(rides, ride => IsInPeriod(ride.First)))];
    }

    public int Slack { get; }

    public Location Where { get; }

    public ServiceSpan Today { get; }

    public Hop[] FirstTrains { get; }

    /// <summary>One for each origin and destination, as its rides.</summary>
    public Ride[][] LastJourneys { get; }

    /// <summary>One for each timetable that today has on some days. None unless the span is to be kept.</summary>
    public static IEnumerable<SpanToKeep> OfEach(Scenario[] days) =>
        days.Where((day, index) => !days.Take(index).Any(earlier => earlier.Today().SequenceEqual(day.Today())))
            .Select(day => day.Operating.Span)
            .OfType<SpanToKeep>();

    public static SpanToKeep? Of(Scenario scenario)
    {
        if (scenario.Get(ScenarioSettings.KeepSpan) is not { } slack)
            return null;
        if (scenario.Timetable.Length == 0)
        {
            throw new InputException(
                scenario.Settings.Where(ScenarioSettings.KeepSpan),
                $"{ScenarioSettings.KeepSpan.Named} is set, but there is no timetable whose span could be kept",
                $"Add {Scenario.TimetableFile}, or remove the setting"
            );
        }
        return new SpanToKeep(scenario, slack);
    }
}
