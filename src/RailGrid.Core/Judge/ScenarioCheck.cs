namespace RailGrid.Core;

/// <summary>What is doubtful in a well-formed scenario: on its day, or on all if it names none.</summary>
internal sealed class ScenarioCheck
{
    /// <summary>More names than this would bury the warning.</summary>
    private const int MostNamed = 8;

    public ScenarioCheck(Scenario scenario)
    {
        var isWholeWeek = scenario.Day == Days.None && scenario.Demand.IsDated;
        Scenario[] days = isWholeWeek ? [.. Week.Each.Select(scenario.OnDay)] : [scenario];
        Flow[] flows = [.. days.SelectMany(day => day.Flows())];
        Passengers = flows.Sum(flow => flow.Passengers);
        if (Passengers == 0)
        {
            Warnings.Add("Nobody travels in the period. Check its hours and its day against the demand.");
        }
        Warnings.AddRange(days.SelectMany(day => day.DemandNotes()).Distinct());
        if (TimetableDoubts.Parts(scenario.Network) is { } parts)
            Warnings.Add(parts);
        var today = Array.FindAll(scenario.Timetable, trip => trip.Days.Includes(scenario.Day));
        if (TimetableDoubts.Imbalance(scenario.Network, today) is { } imbalance)
            Warnings.Add(imbalance);
        WarnOfIdleStations(scenario.Network);
        WarnOfStrandedPassengers(scenario.Network, flows);
    }

    public double Passengers { get; }

    public List<string> Warnings { get; } = [];

    private void WarnOfIdleStations(Network network)
    {
        var called = network.Patterns.SelectMany(pattern => pattern.Calls).Select(call => call.Station).ToHashSet();
        var idle = network.Stations.Where((_, index) => !called.Contains(index)).Select(station => station.Id).ToList();
        if (idle.Count == 0)
            return;
        var others = idle.Count > MostNamed ? $" or {idle.Count - MostNamed} more" : "";
        Warnings.Add($"No line calls at {string.Join(", ", idle.Take(MostNamed))}{others}.");
    }

    private void WarnOfStrandedPassengers(Network network, Flow[] flows)
    {
        var track = new TrackGraph(network.Patterns);
        var stranded = new List<Flow>();
        foreach (var origin in flows.GroupBy(flow => flow.Origin))
        {
            var reached = track.Reach(origin.Key);
            stranded.AddRange(origin.Where(flow => !reached.Contains(flow.Destination)));
        }
        var count = stranded.Sum(flow => flow.Passengers);
        if (count == 0)
            return;
        var example = network.Describe(new Section(stranded[0].Origin, stranded[0].Destination));
        Warnings.Add($"No lines join the stations of {count:#,0.##} passengers, such as {example}.");
    }
}
