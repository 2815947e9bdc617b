using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Which rule stands most in the way of beating today. The nearest plan is searched a little further without each
/// rule in turn, and once with them all.
/// </summary>
internal sealed class RuleCosts(DayProblem problem, PricedDay nearest)
{
    /// <summary>Enough for trains to take up the room that a rule leaves, and quick beside the search.</summary>
    private const int StepsATrain = 40;

    private static readonly (string Rule, string Where)[] Rules =
    [
        (HeadwayRule.RuleName, ScenarioSettings.SafetyHeadway.InWords),
        (LineServiceRule.RuleName, "the lines' hours and headways"),
        (GapRule.RuleName, "the service standards"),
        (SpanRule.RuleName, ScenarioSettings.KeepSpan.InWords),
        (StablingRule.RuleName, "the room for trainsets"),
        (RoughnessRule.RuleName, DaySettings.MaxRoughness.InWords),
        (ClockFaceRule.RuleName, DaySettings.ClockFace.InWords),
        (RegularHeadwayRule.RuleName, DaySettings.MaxHeadwayChanges.InWords),
        (LossRule.RuleName, ScenarioSettings.MaxLoss.InWords),
        (SingleTrackRule.RuleName, "the single track"),
        (PlatformRule.RuleName, "the stations' platforms"),
    ];

    private readonly Dictionary<string, Reading> without = [];
    private Reading? withAll;

    public static Reading Run(DayProblem problem, PricedDay day, CancellationToken stop)
    {
        var draft = problem.Search.DraftOf(day, DayPart.Whole);
        new Annealer(draft).Walk(StepsATrain * draft.Movable.Count, day.Prices, new(0), stop);
        stop.ThrowIfCancellationRequested();
        return Reading.Of(draft);
    }

    public IEnumerable<Unit> Units()
    {
        yield return problem.Waive.Unit(nearest, reading => withAll = reading);
        foreach (var (rule, _) in Rules.Where(own => IsInForce(own.Rule)))
        {
            var day = nearest with { Leniency = nearest.Leniency with { Waived = rule } };
            yield return problem.Waive.Unit(day, reading => without[rule] = reading);
        }
    }

    /// <summary>Once its units have been accepted.</summary>
    public string Sentence()
    {
        var all = withAll!;
        double Gain(Reading day) => all.Cost - day.Cost + nearest.Prices.Weight * (all.Minutes - day.Minutes);
        var (rule, dearest) = without.MaxBy(own => Gain(own.Value));
        if (Gain(dearest) <= 0)
            return "No one rule stands in the way: without any of them, a short search found nothing better.";
        return $"The rule that costs most is the {rule} rule ({Array.Find(Rules, own => own.Rule == rule).Where}). "
            + "Without it, a short search changes the nearest plan's cost by about "
            + $"{dearest.Cost - all.Cost:+#,0;-#,0;0} "
            + $"and its minutes lost by {dearest.Minutes - all.Minutes:+#,0;-#,0;0}.";
    }

    private bool IsInForce(string rule) =>
        rule switch
        {
            GapRule.RuleName => problem.Rules.Service.Sections.Any(section => section.Gaps.Length > 0),
            SpanRule.RuleName => problem.Scenario.Settings.Has(ScenarioSettings.KeepSpan),
            LossRule.RuleName => problem.Scenario.Settings.Has(ScenarioSettings.MaxLoss),
            StablingRule.RuleName => problem.Scenario.Operating.Stabling is not null,
            RoughnessRule.RuleName => problem.Scenario.Settings.Has(DaySettings.MaxRoughness),
            ClockFaceRule.RuleName => problem.Rules.ClockFace is not null,
            RegularHeadwayRule.RuleName => problem.Scenario.Settings.Has(DaySettings.MaxHeadwayChanges),
            SingleTrackRule.RuleName => problem.Scenario.Operating.SingleSections.Length > 0,
            PlatformRule.RuleName => problem.Scenario.Operating.Platforms.All.Count > 0,
            _ => true,
        };
}
