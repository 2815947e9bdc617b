using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Sets the finished days out as a front, beside today's. Their files are left to units.</summary>
internal sealed class DaySolution(DayProblem problem, TodaysReview? today)
{
    private readonly Scenario scenario = problem.Scenario;

    /// <param name="days">A front, by rising cost.</param>
    public Solution Of(IReadOnlyList<FinishedDay> days, int recommended, JsonArray? byDay, bool exact)
    {
        Fitness[] outline = [.. days.Select(day => day.Fitness)];
        var elites = problem.Weights.ToLookup(weight => Shortlist.Elite(outline, weight));
        Plan PlanOf(FinishedDay day, int index) =>
            Deferred(
                day.Row.ToFigures(string.Join(' ', elites[index]), day.Expected, today),
                new LayoutOrder(day with { Changes = null }, today?.Expected, index == recommended)
            );

        var todaysPlan = today is null
            ? null
            : Deferred(today.Row.ToFigures(null, today.Expected, today), new LayoutOrder(null, today.Expected, false));
        var eliteIds = problem.Weights.Select(weight =>
            $"{Solution.PlanId(Shortlist.Elite(outline, weight))} at {weight}"
        );
        return new Solution(
            scenario.Network,
            new("cost", "cost"),
            Objective.PassengerMinutes.AsPlannedIn(scenario),
            [.. days.Select(PlanOf)],
            recommended,
            exact,
            todaysPlan?.Figures
        )
        {
            OnPaper = Objective.PassengerMinutes,
            ByDay = byDay,
            Changes = days[recommended].Changes?.Data,
            TodaysPlan = todaysPlan,
            Notes =
            [
                .. Verdict(days[recommended]),
                .. days[recommended].Changes?.Sentences ?? [],
                .. Caveats(),
                .. today?.Caveats ?? [],
                $"The best buy, by the price of a passenger minute: {string.Join(", ", eliteIds)}.",
            ],
        };
    }

    private Plan Deferred(Figures figures, LayoutOrder order) => new(figures, Wire.Write(order), problem.LayOut);

    /// <summary>Nothing, if the recommended plan beats today.</summary>
    private IEnumerable<string> Verdict(FinishedDay recommended)
    {
        if (today?.Objectives(problem.PlansForDelays) is not var (cost, minutes, _))
            yield break;
        if (recommended.Fitness.First >= cost || recommended.Fitness.Second >= minutes)
            yield return "No plan was found that beats today's timetable in both cost and passenger time.";
        if (recommended.Candidate.Source != Source.Search)
            yield return "The recommended plan is today's own timetable, with any conflicts mended.";
    }

    private IEnumerable<string> Caveats()
    {
        if (problem.Days.Length > 1)
        {
            yield return $"Figures are the mean over {Week.NameOf(DayGroups.OfJob(scenario.Settings))}. "
                + $"Loads, connections and the changes from today are those of {scenario.Day}.";
        }

        var ownLimits = problem
            .Rules.Services.Select(service => service.Pattern.Line)
            .Distinct()
            .Where(line => !scenario.Operating.LineLimits.For(line).IsBlank);
        if (ownLimits.Any())
            yield return $"{LineLimits.Shape.File} sets limits in place of those of [day] for {Names.Some(ownLimits)}.";
    }
}
