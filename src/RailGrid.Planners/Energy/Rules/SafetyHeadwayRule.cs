using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// <see cref="HeadwayRule"/> from a time on. A train that is then under way is excused for how closely it set off, but
/// must still arrive at a safe distance.
/// </summary>
internal sealed class SafetyHeadwayRule(Headways safety, int start) : IRule
{
    public string Name => "safety headway";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var underWay = Check(operation, safety with { Entering = 0 }, train =>
            train.Enters < start && train.Leaves >= start
        );
        var toLeave = Check(operation, safety, train => train.Enters >= start);
        return underWay.Concat(toLeave);
    }

    private static IEnumerable<Violation> Check(Operation operation, Headways headways, Func<Passage, bool> isFollower)
    {
        // A violation tells where and when its leading train entered, so that is how its pair is found.
        var leaders = operation
            .Occupation.Successive()
            .Where(pair => isFollower(pair.Second))
            .Select(pair => (pair.First.Trip.Name, pair.First.Section, pair.First.TimetabledEntry))
            .ToHashSet();
        bool Counts(Violation violation) =>
            leaders.Contains((violation.Trips[0], violation.Section!.Value, violation.Time!.Value));
        return new HeadwayRule(headways).Check(operation).Where(Counts);
    }
}
