namespace RailGrid.Core;

/// <summary>
/// What is doubtful in a well-formed scenario, and where a timetable breaks the safety rule: on its day, or on all if
/// it names none.
/// </summary>
internal sealed class ScenarioCheck
{
    private const int MostNamed = 8;

    public ScenarioCheck(Scenario scenario, Trip[] timetable)
    {
        var network = scenario.Network;
        var dated = scenario.Day == Days.None && timetable.Any(trip => trip.Days != Days.All);
        foreach (var day in dated ? Week.Each : [scenario.Day])
        {
            var trips = Array.FindAll(timetable, trip => trip.Days.Includes(day));
            Trips += trips.Length;
            Conflicts.AddRange(
                SafetyRule
                    .Conflicts(trips, scenario.Get(ScenarioSettings.SafetyHeadway))
                    .Select(conflict => new Finding(
                        network.Stations[conflict.First.Origin].Id,
                        network.Stations[conflict.First.Target].Id,
                        conflict.First.Departure,
                        trips[conflict.First.Trip].Name,
                        trips[conflict.Second.Trip].Name,
                        (dated ? $"{day} " : "") + conflict.Describe(network, trips)
                    ))
            );
        }

        Scenario[] days =
            scenario.Day == Days.None && scenario.Demand.IsDated ? [.. Week.Each.Select(scenario.OnDay)] : [scenario];
        Flow[] flows = [.. days.SelectMany(day => day.Flows())];
        Passengers = flows.Sum(flow => flow.Passengers);
        if (Passengers == 0)
        {
            Warnings.Add(
                "Nobody travels in the period. Check period.start, period.end and period.day against the demand."
            );
        }
        Warnings.AddRange(days.Select(day => day.DemandNote()).OfType<string>());
        WarnOfGaps(network, flows);
    }

    internal sealed record Finding(
        string From,
        string To,
        int Time,
        string FirstTrip,
        string SecondTrip,
        string Description
    );

    public double Passengers { get; }

    public int Trips { get; }

    public List<string> Warnings { get; } = [];

    public List<Finding> Conflicts { get; } = [];

    private void WarnOfGaps(Network network, Flow[] flows)
    {
        var called = network.Patterns.SelectMany(pattern => pattern.Calls).Select(call => call.Station).ToHashSet();
        if (
            network.Stations.Where((_, index) => !called.Contains(index)).Select(station => station.Id).ToList()
            is [_, ..] idle
        )
        {
            Warnings.Add(
                $"No line calls at {string.Join(", ", idle.Take(MostNamed))}{(idle.Count > MostNamed ? $" or {idle.Count - MostNamed} more" : "")}."
            );
        }

        var track = new TrackGraph(network.Patterns);
        var stranded = flows
            .GroupBy(flow => flow.Origin)
            .SelectMany(origin =>
                track.Reach(origin.Key) is var reached ? origin.Where(flow => !reached.Contains(flow.Destination)) : []
            )
            .ToList();
        if (stranded.Sum(flow => flow.Passengers) is > 0 and var count)
        {
            Warnings.Add(
                $"No lines join the stations of {count:#,0.##} passengers, such as {network.Describe(new(stranded[0].Origin, stranded[0].Destination))}."
            );
        }
    }
}
