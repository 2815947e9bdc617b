using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Sets the finished days out as a front, beside today's. Their files are left to units.</summary>
/// <param name="dearestRule">A sentence on it, if no plan beats today.</param>
internal sealed class DaySolution(DayProblem problem, TodaysReview? today, string? dearestRule)
{
    /// <summary>A smaller share of today's passenger time does not show in the percentages.</summary>
    private const double LeastWindfall = 0.0005;

    private readonly Scenario scenario = problem.Scenario;

    /// <param name="days">A front, by rising cost.</param>
    public Solution Of(IReadOnlyList<FinishedDay> days, int recommended, JsonArray? byDay, bool exact)
    {
        Fitness[] outline = [.. days.Select(day => day.Objectives(problem.PlansForDelays))];
        var elites = problem.Weights.ToLookup(weight => Shortlist.Elite(outline, weight));
        Plan PlanOf(FinishedDay day, int index) =>
            Deferred(
                day.Row.ToFigures(string.Join(' ', elites[index]), day.Expected, today),
                new LayoutOrder(day with { Changes = null }, today?.Expected, index == recommended)
            );

        var todaysPlan = today is null
            ? null
            : Deferred(today.Row.ToFigures(null, today.Expected, today), new LayoutOrder(null, today.Expected, false));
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
            Winners = days[recommended].Winners?.Data,
            HowSure = days[recommended].Strained is { } cases ? new HowSure(cases) : null,
            Caveats = [.. Verdict(days[recommended]), .. today?.Caveats ?? [], problem.Model.Rules.InWords()],
            TodaysPlan = todaysPlan,
            KeepsToday = KeepsToday(days[recommended]),
            IsTodayAPlan = days[recommended].Candidate.IsToday,
            Notes =
            [
                .. Verdict(days[recommended]),
                .. Nearness(days[recommended]),
                .. days[recommended].Winners?.Sentences ?? [],
                .. days[recommended].Changes?.Sentences ?? [],
            ],
            ForAnyPlan = [.. Caveats(), .. today?.Caveats ?? [], problem.Model.Rules.InWords()],
        };
    }

    private Plan Deferred(Figures figures, LayoutOrder order) => new(figures, Wire.Write(order), problem.LayOut);

    /// <summary>
    /// Where today does not do what is asked, a plan that does is recommended unless it is worse in both objectives.
    /// </summary>
    private bool KeepsToday(FinishedDay nearest) =>
        !problem.Aim.Insists
        && today is { MeetsWorks: false }
        && !today.IsBeatenBy(nearest)
        && (today.CanStay || today.Objectives().Dominates(nearest.Objectives(problem.PlansForDelays)));

    /// <summary>Nothing, if the recommended plan beats today for those whom today serves.</summary>
    private IEnumerable<string> Verdict(FinishedDay recommended)
    {
        if (today is null)
            yield break;
        if (recommended.Broken is { } broken)
        {
            yield return "The search found no plan that keeps every rule, "
                + "so the only one is today's timetable as it is. "
                + $"The nearest breaks the {broken.Rule} rule: {broken.Description}.";
        }
        if (today.MeetsWorks)
        {
            yield return "Today's timetable cannot be run during the works. The plan can, "
                + "and its figures show what they cost.";
        }
        else if (!today.IsBeatenBy(recommended) && !problem.Aim.Insists)
        {
            yield return "No plan was found that beats today's timetable in both cost and the time that "
                + "passengers lose.";
        }

        if (dearestRule is not null)
            yield return dearestRule;
        var windfall = today.Windfall(recommended.Row.Unserved) / today.Objectives().Second;
        if (windfall >= LeastWindfall)
        {
            yield return $"The plan delivers {today.Row.Unserved - recommended.Row.Unserved:N0} passengers "
                + $"whom today's timetable leaves unserved. Their penalty makes {100 * windfall:0.0} points of "
                + "its gain in "
                + "time lost, and played no part in recommending it.";
        }
    }

    private IEnumerable<string> Nearness(FinishedDay plan)
    {
        var from = scenario.Get(DaySettings.StartFrom) is null
            ? "today's timetable"
            : "the timetable that it starts from";
        if (DaySettings.StaysNear(scenario.Settings) && plan.Row.Values[ChangedTrips.Column] is > 0 and var changed)
        {
            yield return $"The plan changes {changed:N0} of the "
                + $"{problem.Rules.Given.BaselineTrips:N0} trips of {from}. "
                + "Its proposals tell that as steps, each of which can be run alone.";
        }

        if (plan.Row.Values.GetValueOrDefault(InheritedConflicts.Column) is > 0 and var inherited)
            yield return InheritedConflicts.Sentence((int)inherited);
        if (plan.Candidate.Name is { } name && scenario.Offered.Contains(name))
            yield return "The plan was found at another point of the sweep, and judged and checked again for this one.";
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
            yield return LineLimits.NoteOn(ownLimits);
    }
}
