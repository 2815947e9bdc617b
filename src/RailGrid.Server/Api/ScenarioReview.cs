using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <summary>What <c>check</c> and <c>evaluate</c> say of a scenario and today's timetable.</summary>
internal sealed record ScenarioReview
{
    private const int MostBreachesNamed = 20;

    /// <summary>Of the figures; null if all days are alike.</summary>
    public string? Day { get; private set; }

    public HourView[] Demand { get; private set; } = [];

    public DayView[] ByDay { get; private set; } = [];

    /// <summary>Null without a timetable.</summary>
    public IReadOnlyDictionary<string, double>? Today { get; private set; }

    /// <summary>They keep it from being planned.</summary>
    public FaultView[] Faults { get; private set; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>How often today's timetable breaks a rule.</summary>
    public int BreachCount { get; private set; }

    /// <summary>Those at the worst places.</summary>
    public string[] Breaches { get; private set; } = [];

    public static ScenarioReview Of(Workspace workspace)
    {
        var review = new ScenarioReview();
        try
        {
            var folder = ScenarioLibrary.Open(workspace, [], warning => review.Warnings.Add($"{warning}"));
            var scenario = folder.Read();
            folder.WarnOfMisnamedFiles();
            foreach (var planner in PlannerCatalogue.All)
                planner.CheckTables(scenario);
            review.Warnings.AddRange(new ScenarioCheck(scenario).Warnings);
            review.Measure(PassengerCounts.OnOneDay(scenario));
        }
        catch (InputException error)
        {
            review.Faults = FaultView.In(error);
        }
        return review;
    }

    private void Measure(Scenario scenario)
    {
        (Day, Demand, ByDay) = PassengerCounts.Of(scenario);
        if (scenario.Today().Length == 0)
            return;
        var audit = new TimetableAudit(scenario, scenario.Timetable, null);
        Today = audit.Judged(new PassengerModel(scenario)).Figures();
        var breaches = audit.Violations();
        BreachCount = breaches.Count;
        Breaches = [.. BreachesByPlace.Lines(breaches).Take(MostBreachesNamed)];
    }
}
