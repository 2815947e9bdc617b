using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Crews;

namespace RailGrid.Planners.Day;

/// <summary>All that it takes to write a plan's folder.</summary>
/// <param name="Day">Null for today's timetable.</param>
internal sealed record LayoutOrder(FinishedDay? Day, Expectation? Todays, bool IsRecommended);

/// <summary>Makes the files of a finished day.</summary>
internal sealed class DayLayout(DayProblem problem)
{
    private readonly Scenario scenario = problem.Scenario;

    public Plan LayOut(LayoutOrder order)
    {
        if (order.Day is not { } day)
        {
            var today = problem.Days[0].Today!;
            return JudgedPlan
                .Of(scenario, today, [])
                .WithRealDays(scenario, today, order.Todays, today: null)
                .With(TripWorths.Of(scenario, problem.Model, today));
        }

        var (trips, circulation) = Rebuild(day);
        var judged = new Judgement(scenario, problem.Model, trips, circulation: circulation);
        var plan = JudgedPlan.Of(scenario, judged, []).WithRealDays(scenario, judged, day.Expected, order.Todays);
        if (problem.Today is { } now)
            plan = plan.With(new WinnersAndLosers(scenario.Network, now.First, judged));
        if (problem.ChangesOf(trips, circulation) is { } changes)
            plan = plan.With(changes);
        if (day.Row.Values.GetValueOrDefault(InheritedConflicts.Column) > 0)
            plan = plan.With(InheritedConflicts.ToSheet(problem.Check(problem.Judge(trips, circulation)).Inherited));
        if (DaySettings.StaysNear(scenario.Settings))
            plan = plan.With(new Proposer(problem, new WorkingTimetable(trips, day.EmptyRuns)).Sheets());
        if (order.IsRecommended)
            plan = plan.With(TripWorths.Of(scenario, problem.Model, judged));
        if (day.Roster is { } roster)
            plan = plan.With(Staffing.Of(scenario, circulation).Sheets(roster));
        if (day.Strained is { } cases)
            plan = plan.With(new HowSure(cases).ToSheet());
        return order.IsRecommended && Gains(trips, circulation) is { } gains ? plan.With(gains) : plan;
    }

    /// <summary>On the first of its days, which must have a timetable of today's.</summary>
    public Description Winners(FinishedDay day)
    {
        var (trips, circulation) = Rebuild(day);
        var judged = new Judgement(scenario, problem.Model, trips, circulation: circulation);
        return new WinnersAndLosers(scenario.Network, problem.Today!.First, judged).Describe();
    }

    /// <summary>Of a timetable for several days.</summary>
    public JsonArray? GainsByDay(FinishedDay day)
    {
        var (trips, circulation) = Rebuild(day);
        return Gains(trips, circulation)?.ToJson();
    }

    public (Trip[] Trips, Circulation Circulation) Rebuild(FinishedDay day)
    {
        var trips = problem.TripsOf(day.Candidate);
        return (trips, new Circulator(scenario).With(trips, day.EmptyRuns));
    }

    private Sheet? Gains(Trip[] trips, Circulation circulation) =>
        problem.Days.Length > 1 ? new GainsByDay(problem, problem.Judge(trips, circulation)).ToSheet() : null;
}
