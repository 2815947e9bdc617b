using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners.Day;

namespace RailGrid.Server;

/// <summary>A plan of a job, and what a planner has done to it.</summary>
/// <param name="Plan">Its id, or today. By default the recommended one.</param>
/// <param name="Folder">Of a sweep's point, or of one of several days.</param>
/// <param name="Edits">In order.</param>
/// <param name="Proposals">
/// If given, the edits are made to these of the plan's proposals, and not to the whole plan.
/// </param>
internal sealed record EditBody(
    string? Plan = null,
    string? Folder = null,
    HandEdit[]? Edits = null,
    int[]? Proposals = null
)
{
    /// <summary>What the edits start from, and the edits.</summary>
    public (WorkingTimetable Start, HandEdits Edited) On(OpenPlan plan)
    {
        if (Edits?.Any(edit => edit is null) == true)
            throw new InputException(new("edits"), "an item is null", "Give each its kind and its trip");
        var start = Proposals is null ? plan.Timetable : plan.Take(Proposals, new("proposals"));
        return (start, new HandEdits(plan.Scenario, start.Trips, Edits ?? []));
    }
}

/// <param name="Calls">
/// Four numbers a call: the station's place in the list, the arrival, the departure, and 1 for a stop.
/// </param>
internal sealed record TripView(string Name, string Line, int Direction, int[] Calls)
{
    public static TripView Of(Trip trip) =>
        new(
            trip.Name,
            trip.Line,
            trip.Direction,
            [.. trip.Calls.SelectMany(call => new[] { call.Station, call.Arrival, call.Departure, call.Stops ? 1 : 0 })]
        );
}

/// <param name="Time">In seconds of the day, if it has one.</param>
internal sealed record BreachView(string Rule, string Description, string[] Trips, int? Time)
{
    public static BreachView Of(Violation violation) =>
        new(violation.Rule, violation.Description, violation.Trips, violation.Time);
}

/// <param name="Changed">The trips that the edits have moved, held or added.</param>
/// <param name="Withdrawn">By name, as are those that are locked.</param>
internal sealed record EditView(
    Dictionary<string, double> Figures,
    TripView[] Changed,
    string[] Withdrawn,
    string[] Locked,
    BreachView[] Conflicts
)
{
    public static EditView Of(OpenPlan plan, EditBody body)
    {
        var (start, edited) = body.On(plan);
        var trips = edited.Trips;
        var verdict = new QuickVerdict(plan.Problem, start, trips);
        return new(
            verdict.Figures,
            Array.ConvertAll(verdict.Changed, TripView.Of),
            [.. start.Trips.Select(trip => trip.Name).Except(trips.Select(trip => trip.Name))],
            [.. edited.Locked],
            [.. verdict.Conflicts.Select(BreachView.Of)]
        );
    }
}

/// <param name="Figures">Those that paths for the empty runs may change.</param>
internal sealed record CheckView(Dictionary<string, double> Figures, BreachView[] Breaches)
{
    private const int MostNamed = 50;

    public static CheckView Of(OpenPlan plan, EditBody body)
    {
        var (start, edited) = body.On(plan);
        var trial = plan.Try(start with { Trips = edited.Trips });
        var figures = new Dictionary<string, double>
        {
            ["cost"] = trial.Judged.Cost,
            ["trainsets"] = trial.Judged.First.Bill.Trainsets,
        };
        return new(figures, [.. trial.Broken.Take(MostNamed).Select(BreachView.Of)]);
    }
}

/// <summary>All that it takes to draw a plan.</summary>
/// <param name="Lines">Each direction's calls, for a trip that leaves at 0.</param>
/// <param name="Worths">The rows of <c>evaluate --trips</c>.</param>
internal sealed record DiagramView(
    StationView[] Stations,
    TripView[] Lines,
    TripView[] Trips,
    JsonArray Worths,
    int StepS,
    string? Currency
)
{
    public static DiagramView Of(OpenPlan plan)
    {
        var scenario = plan.Scenario;
        var model = plan.Problem.Model;
        return new(
            Array.ConvertAll(scenario.Network.Stations, StationView.Of),
            Array.ConvertAll(scenario.Network.Patterns, pattern => TripView.Of(pattern.TripAt(0))),
            Array.ConvertAll(plan.Timetable.Trips, TripView.Of),
            TripWorths.Of(scenario, model, new Judgement(scenario, model, plan.Timetable.Trips)).ToJson(),
            scenario.Get(DaySettings.Step),
            scenario.Get(ScenarioSettings.Currency)
        );
    }
}
