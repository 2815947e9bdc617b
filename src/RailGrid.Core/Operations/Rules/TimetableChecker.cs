namespace RailGrid.Core;

/// <summary>
/// Holds a timetable to some rules. Every plan of every planner passes through here before it is written.
/// </summary>
internal sealed class TimetableChecker(params IReadOnlyList<IRule> rules)
{
    /// <summary>The rules of the scenario's track and trainsets, whatever is planned on it.</summary>
    public static TimetableChecker For(Scenario scenario) =>
        OfTrack(scenario).And(OfTrainsets(scenario)).And(new PlatformRule(scenario, countsNights: false));

    /// <summary>What keeps trains apart. To break one of these is a conflict.</summary>
    public static TimetableChecker OfTrack(Scenario scenario)
    {
        var operating = scenario.Operating;
        IRule[] passing = operating.PassingPlaces.AreListed ? [new OvertakingRule(operating.PassingPlaces)] : [];
        return new([
            new HeadwayRule(Headways.Safety(scenario)),
            .. passing,
            new SingleTrackRule(operating.SingleSections),
        ]);
    }

    public static bool IsConflict(string rule) =>
        rule is HeadwayRule.RuleName or OvertakingRule.RuleName or SingleTrackRule.RuleName;

    /// <summary>
    /// All that a whole day must keep: the track, its trainsets from night to night, and the service asked for.
    /// </summary>
    public static TimetableChecker ForWholeDay(Scenario scenario) =>
        OfTrack(scenario).And(OfTrainsets(scenario)).And(OfWholeDay(scenario));

    public static IEnumerable<IRule> OfTrainsets(Scenario scenario)
    {
        var fleets = scenario.Operating.Fleets;
        return [new DutyRule(run => fleets.Of(run).Turnaround), new FleetRule(fleets)];
    }

    public static IEnumerable<IRule> OfStabling(Scenario scenario)
    {
        var fleets = scenario.Operating.Fleets;
        return scenario.Operating.Stabling is { } stabling
            ? [new EmptyRunRule(fleets), new StablingRule(stabling, fleets)]
            : [];
    }

    public static IEnumerable<IRule> OfWholeDay(Scenario scenario) =>
        [
            .. OfStabling(scenario),
            new PlatformRule(scenario, countsNights: true),
            new ThroughRule(scenario),
            .. OfService(scenario),
        ];

    private static IEnumerable<IRule> OfService(Scenario scenario)
    {
        var operating = scenario.Operating;
        if (operating.Span is { } span)
            yield return new SpanRule(span);
        if (scenario.Get(DaySettings.MaxHeadwayChanges) is { } changes)
            yield return new RegularHeadwayRule(changes, scenario.Settings.Where(DaySettings.MaxHeadwayChanges));
        if (scenario.Get(DaySettings.MaxRoughness) is { } roughest)
            yield return new RoughnessRule(roughest, scenario.Settings.Where(DaySettings.MaxRoughness));
        if (scenario.Get(DaySettings.ClockFace))
            yield return new ClockFaceRule(scenario);
        if (scenario.Get(DaySettings.MaxChangedTrips) is { } mostChanged)
            yield return new ChangedTripsRule(scenario, mostChanged);
        yield return new LockedTripRule(operating.LockedTrips);
        yield return new LineServiceRule(
            [.. scenario.Network.Patterns.Select(operating.LineLimits.ServiceOf)],
            conflictBelow: scenario.Get(ScenarioSettings.SafetyHeadway)
        );
        yield return new GapRule([.. GapLimit.Of(scenario)]);
        yield return new LoadRule(scenario);
        if (scenario.Get(ScenarioSettings.MaxLoss) is { } loss)
            yield return new LossRule(loss, scenario.Settings.Where(ScenarioSettings.MaxLoss));
    }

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
