using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>Refuses a railway whose rules a planner has no way to keep, before any search is spent on it.</summary>
internal static class Unplannable
{
    private const string UseDay = "Plan this railway with solve day";

    /// <param name="lines">Those that it would time, each for itself.</param>
    public static void RefuseThroughTrains(Scenario scenario, string planner, IEnumerable<string> lines)
    {
        var timed = lines.ToHashSet();
        if (
            scenario.Network.Through.Links.FirstOrDefault(link =>
                timed.Contains(link.From.Line) || timed.Contains(link.To.Line)
            )
            is not { } link
        )
        {
            return;
        }

        throw new InfeasibleException(
            link.Where,
            $"{link.From} runs through as {link.To} at {scenario.Network.Stations[link.Station].Name}, "
                + $"and the {planner} planner times each line for itself, so it would break the link",
            $"{UseDay}; or write the whole train as one line in {Pattern.File}, and remove the link"
        );
    }

    /// <param name="ways">The sections that its trains run over.</param>
    public static void RefuseSingleTrack(Scenario scenario, string planner, IEnumerable<Section> ways)
    {
        var used = ways.ToHashSet();
        bool IsUsedBothWays(SingleSection single) =>
            used.Contains(single.Between) && used.Contains(new Section(single.Between.To, single.Between.From));
        if (Array.Find(scenario.Operating.SingleSections, IsUsedBothWays) is { } shared)
        {
            throw new InfeasibleException(
                shared.Where,
                $"{scenario.Network.Describe(shared.Between)} is single track, "
                    + $"and the {planner} planner cannot keep opposite trains apart",
                UseDay
            );
        }
    }

    /// <param name="trips">Those that it would retime.</param>
    public static void RefusePortions(Scenario scenario, string planner, IEnumerable<Trip> trips)
    {
        if (scenario.Network.Portions.CouplingsOf(trips).Pairs is [var pair, ..])
        {
            throw new InfeasibleException(
                new(Portions.Shape.File),
                $"{pair.One.Name} runs coupled with {pair.Other.Name}, "
                    + $"and the {planner} planner would pull the two apart",
                UseDay
            );
        }
    }

    /// <summary>Those that a search may not see in full.</summary>
    public static bool IsOfTheRailway(Violation violation) =>
        violation.Rule
            is PlatformRule.RuleName
                or OvertakingRule.RuleName
                or SingleTrackRule.RuleName
                or ThroughRule.RuleName;

    /// <summary>
    /// To break a rule of the railway is a reason to refuse. To break any other is the search's own fault.
    /// </summary>
    public static void Require(this TimetableChecker checker, Operation plan, string planner)
    {
        var violations = checker.Check(plan);
        if (violations.Find(IsOfTheRailway) is { } broken)
            throw Because(broken, planner);
        if (violations.Count > 0)
            checker.Require(plan);
    }

    /// <summary>For a finished plan that breaks a rule which its planner only checks.</summary>
    public static InfeasibleException Because(Violation broken, string planner) =>
        new(
            broken.Where ?? new(Settings.File),
            $"the {planner} planner cannot keep the {broken.Rule} rule here. In its plan, {broken.Description}",
            $"{UseDay}, or correct that limit"
        );
}
