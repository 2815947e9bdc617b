using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One of the days that a timetable is for: its passengers, its rules, and today's service on it.</summary>
internal sealed class DemandDay
{
    private readonly Lazy<Flow[]> flows;
    private readonly Lazy<PassengerModel> model;
    private readonly Lazy<Circulation> circulation;
    private readonly Lazy<Judgement?> today;

    public DemandDay(Scenario scenario, DayRules rules)
    {
        Scenario = scenario;
        Checker = TimetableChecker
            .ForWholeDay(scenario)
            .And(
                new LineServiceRule(rules.Services, conflictBelow: scenario.Get(ScenarioSettings.SafetyHeadway)),
                new RunningTimeRule(scenario)
            );
        LimitsLoads = LoadRule.LimitsOf(scenario).Count > 0;

        var trips = scenario.Today();
        flows = new(scenario.Flows);
        model = new(() => new PassengerModel(scenario));
        circulation = new(() => new Circulator(scenario).Excused(trips));
        today = new(() =>
            trips.Length == 0 ? null : new Judgement(scenario, Model, trips, circulation: TodaysCirculation)
        );
    }

    public Scenario Scenario { get; }

    /// <summary>All that a plan must keep, but for the size of the whole fleet.</summary>
    public TimetableChecker Checker { get; }

    public bool LimitsLoads { get; }

    public Flow[] Flows => flows.Value;

    public PassengerModel Model => model.Value;

    /// <summary>The cheapest.</summary>
    public Circulation TodaysCirculation => circulation.Value;

    public int TodaysTrainsets => new Bill(Scenario, TodaysCirculation).Trainsets;

    public Judgement? Today => today.Value;
}
