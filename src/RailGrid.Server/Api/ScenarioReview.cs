using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <param name="Hour">From midnight, and past 24 for the small hours after the day.</param>
internal sealed record HourView(int Hour, double Passengers);

/// <summary>What <c>check</c> and <c>evaluate</c> say of a scenario and today's timetable.</summary>
internal sealed record ScenarioReview
{
    private const int MostBreachesNamed = 20;

    /// <summary>Of the figures; null if all days are alike.</summary>
    public string? Day { get; private set; }

    public HourView[] Demand { get; private set; } = [];

    /// <summary>Null without a timetable.</summary>
    public IReadOnlyDictionary<string, double>? Today { get; private set; }

    /// <summary>They keep it from being planned.</summary>
    public FaultView[] Faults { get; private set; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>How often today's timetable breaks a rule.</summary>
    public int BreachCount { get; private set; }

    /// <summary>The first few of those.</summary>
    public string[] Breaches { get; private set; } = [];

    public static ScenarioReview Of(Workspace workspace)
    {
        var review = new ScenarioReview();
        try
        {
            var folder = ScenarioLibrary.Open(workspace, [], review.Warnings.Add);
            var scenario = folder.Read();
            folder.WarnOfMisnamedFiles();
            foreach (var planner in PlannerCatalogue.All)
                planner.CheckTables(scenario);
            review.Warnings.AddRange(new ScenarioCheck(scenario).Warnings);
            review.Measure(OnOneDay(scenario));
        }
        catch (InputException error)
        {
            review.Faults = [.. error.Faults.Select(FaultView.Of)];
        }
        return review;
    }

    /// <summary>A week that names no day is shown by its busiest.</summary>
    private static Scenario OnOneDay(Scenario scenario)
    {
        var isDated = scenario.Demand.IsDated || scenario.Timetable.Any(trip => trip.Days != Days.All);
        if (scenario.Day != Days.None || !isDated)
            return scenario;
        return Week.Each.Select(scenario.OnDay).MaxBy(day => day.Flows().Sum(flow => flow.Passengers))!;
    }

    private static HourView[] ByHour(Scenario scenario)
    {
        var passengers = new double[(scenario.End + Clock.Hour - 1) / Clock.Hour];
        foreach (var flow in scenario.Flows())
        {
            for (var hour = flow.Start / Clock.Hour; hour * Clock.Hour < flow.End; hour++)
            {
                var seconds = Math.Min(flow.End, (hour + 1) * Clock.Hour) - Math.Max(flow.Start, hour * Clock.Hour);
                passengers[hour] += flow.Passengers * seconds / (flow.End - flow.Start);
            }
        }
        return [.. passengers.Select((count, hour) => new HourView(hour, count)).Skip(scenario.Start / Clock.Hour)];
    }

    private void Measure(Scenario scenario)
    {
        Day = scenario.Day == Days.None ? null : $"{scenario.Day}";
        Demand = ByHour(scenario);
        if (scenario.Today().Length == 0)
            return;
        var audit = new TimetableAudit(scenario, scenario.Timetable, null);
        Today = audit.Judged(new PassengerModel(scenario)).Figures();
        var breaches = audit.Violations();
        BreachCount = breaches.Count;
        Breaches = [.. breaches.Take(MostBreachesNamed).Select(breach => breach.Description)];
    }
}
