using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>What the judge and the checker say of today's timetable.</summary>
/// <param name="Caveats">Where it breaks rules that plans keep, and what else makes it hard to compare.</param>
/// <param name="Broken">The names of those rules.</param>
/// <param name="UnservedMinutes">The penalty for one passenger whom no train delivers.</param>
internal sealed record TodaysReview(
    DayRow Row,
    string[] Caveats,
    string[] Broken,
    bool WithDelays,
    double UnservedMinutes
)
{
    /// <summary>The samples come from other units.</summary>
    public Expectation Expected { get; init; } = new([]);

    /// <summary>But for its empty runs, which have no paths yet.</summary>
    public bool KeepsEveryRule => Broken.Length == 0;

    /// <summary>
    /// It does all that is asked of the service. Its conflicts and its stabling may be the data's fault, since it runs.
    /// </summary>
    public bool CanStay =>
        !MeetsWorks
        && Broken.All(rule =>
            TimetableChecker.IsConflict(rule) || rule is StablingRule.RuleName or PlatformRule.RuleName
        );

    /// <summary>It needs a track or a platform that engineering works take away, so any plan is better.</summary>
    public bool MeetsWorks { get; init; }

    public static TodaysReview Of(DayProblem problem, JudgedDays today)
    {
        var scenario = problem.Scenario;
        var now = today.First;
        var operation = new Operation(scenario.Network, now.Trips, Recurrence.Weekly)
        {
            Circulation = now.Circulation,
            Loading = now.Loading,
        };
        var broken = problem
            .Days[0]
            .Checker.And(new FleetSizeRule(scenario, DaySettings.MaxTrainsets))
            .Check(operation)
            .Where(violation => violation.Rule != ChangedTripsRule.RuleName)
            .GroupBy(violation => violation.Rule)
            .ToList();
        var lines = problem.Rules.Patterns.Select(pattern => pattern.Line).ToHashSet();
        var isPlanned = now.Trips.All(trip =>
            lines.Contains(trip.Line) && scenario.Period.Contains(trip.Origin.Departure)
        );
        var areDaysAlike = today.Each.All(day => day.Trips.SequenceEqual(now.Trips));
        string?[] caveats =
        [
            TimetableDoubts.Imbalance(scenario.Network, now.Trips),
            now.Bill.Note,
            .. broken.Select(Caveat),
        ];
        return new TodaysReview(
            today.Row(),
            [.. caveats.OfType<string>()],
            [
                .. broken.Select(own => own.Key),
                .. isPlanned && areDaysAlike ? Array.Empty<string>() : [LineServiceRule.RuleName],
            ],
            problem.PlansForDelays,
            problem.Model.Rules.UnservedPenalty / 60
        )
        {
            MeetsWorks =
                Works.AreAsked(scenario.Settings)
                && broken.Exists(rule => rule.Key is SingleTrackRule.RuleName or PlatformRule.RuleName),
        };
    }

    public Fitness Objectives() => Row.Objectives(WithDelays ? Expected : null);

    /// <summary>The passenger minutes that a plan seems to gain by delivering more passengers than today.</summary>
    public double Windfall(double unserved) => UnservedMinutes * Math.Max(0, Row.Unserved - unserved);

    /// <summary>
    /// A plan's objectives without that. It rests on an assumed penalty, and often on trains that the data lacks, so no
    /// plan is recommended for it.
    /// </summary>
    public Fitness LikeForLike(FinishedDay day)
    {
        var objectives = day.Objectives(WithDelays);
        return objectives with { Second = objectives.Second + Windfall(day.Row.Unserved) };
    }

    public bool IsBeatenBy(FinishedDay day) => day.Objectives(WithDelays).Dominates(Objectives());

    private static string Caveat(IGrouping<string, Violation> broken)
    {
        var others = broken.Count() > 1 ? $" (and {broken.Count() - 1:N0} more)" : "";
        return $"Today is priced although it breaks the {broken.Key} rule, which plans keep: "
            + $"{broken.First().Description}{others}.";
    }
}
