using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Holds a finished plan to every rule, from its times and passenger counts. It uses neither the searches'
/// <see cref="TimeConstraints"/> nor their order of trains.
/// </summary>
/// <param name="figures">By run, from a simulation of the plan.</param>
internal sealed class EnergyRules(Railway railway, int[] plan, RunFigures<Plain>[] figures)
{
    private readonly Scenario scenario = railway.Scenario;

    public List<Violation> Check() => Checker().Check(AsOperation());

    /// <summary>But for the trips of breaches that are excused.</summary>
    public void Require()
    {
        var excused = railway.Excuses?.Workings.Select(working => railway.Workings[working].Scheduled.Name).ToHashSet();
        if (Check().Find(violation => excused?.Overlaps(violation.Trips) != true) is { } breach)
            throw new InvalidOperationException($"a plan breaks the {breach.Rule} rule: {breach.Description}");
    }

    private TimetableChecker Checker()
    {
        var start = railway.Start;
        var turnarounds = railway.Workings.ToLookup(
            working => working.Scheduled.Name,
            working => working.TurnaroundAfter(scenario)
        );
        return new TimetableChecker(
            new PeriodRule(railway, plan),
            new RunningTimeRule(railway, plan),
            new CapacityRule(railway, plan, figures),
            new DwellRule(railway, plan, figures),
            new ExcusedBefore(start, new PlatformHeadwayRule(scenario.Get(EnergySettings.MinHeadway))),
            new SafetyHeadwayRule(Headways.Safety(scenario), start),
            new ExcusedBefore(start, new LongestHeadwayRule(scenario.Get(EnergySettings.MaxHeadway))),
            new ExcusedBefore(start, new DutyRule(trip => turnarounds[trip.Name].First())),
            new OneTripAtATimeRule(railway, plan, scenario.Get(ScenarioSettings.Turnaround))
        );
    }

    /// <summary>With the runs before the period, since the period's first trains must keep clear of them.</summary>
    private Operation AsOperation()
    {
        var runsByTrip = Railway.ByTrip(railway.Runs);
        var trips = Array.ConvertAll(runsByTrip, runs => railway.TripOf(runs, plan));
        var trainsets = runsByTrip.Select(runs => railway.WorkingOf(runs[0]).Trainset);
        var duties = trainsets.Zip(trips).GroupBy(pair => pair.First, pair => pair.Second);

        // A platform here serves the way from one stop to the next, so a train that skips stops has its own. On a
        // network without lines, such a run is not cut at the stations that it passes.
        var stopToStop = new Network(scenario.Network.Stations, patterns: [], transfers: []);
        return new Operation(stopToStop, trips, Recurrence.Once)
        {
            Circulation = new Circulation([.. duties.Select(duty => duty.ToList())]),
        };
    }
}
