namespace RailGrid.Core;

/// <summary>No section waits longer for a train than the standards allow.</summary>
internal sealed class GapRule(IReadOnlyList<GapLimit> limits) : IRule
{
    public const string RuleName = "gap";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var section in limits.GroupBy(limit => limit.Section))
        {
            int[] times = [.. operation.Span.Over(section.Key).Select(hop => hop.Departure)];
            var gaps = section.Select(limit => (Limit: limit, Gap: limit.LongestGap(times)));
            foreach (
                var (limit, gap) in gaps.Where(found => found.Gap.Seconds > found.Limit.MaxGap)
                    .DistinctBy(found => found.Gap)
            )
            {
                var place =
                    $"{operation.Network.Describe(section.Key)} has no train from {Clock.Short(gap.From)} to "
                    + $"{Clock.Short(gap.To)}";
                yield return new Violation($"{place}, and the longest gap then is {limit.MaxGap} s")
                {
                    Section = section.Key,
                    Time = gap.From,
                    Where = limit.Standard.Where,
                };
            }
        }
    }
}
