namespace RailGrid.Core;

/// <summary>
/// Holds a timetable to some rules. Every plan of every planner passes through here before it is written.
/// </summary>
internal sealed class TimetableChecker(params IReadOnlyList<IRule> rules)
{
    /// <summary>The rules of the scenario's railway, whatever is planned on it.</summary>
    public static TimetableChecker For(Scenario scenario) =>
        new(new HeadwayRule(Headways.Safety(scenario)), new DutyRule(scenario.Get(ScenarioSettings.Turnaround)));

    /// <summary>These rules, and a planner's own.</summary>
    public TimetableChecker And(params IEnumerable<IRule> more) => new([.. rules, .. more]);

    public List<Violation> Check(Operation operation) =>
        [.. rules.SelectMany(rule => rule.Check(operation).Select(violation => violation with { Rule = rule.Name }))];

    /// <summary>A planner whose plan breaks a rule has a bug, and must not publish it.</summary>
    public void Require(Operation plan)
    {
        if (Check(plan) is [var violation, ..])
            throw new InvalidOperationException($"a plan breaks the {violation.Rule} rule: {violation.Description}");
    }
}
