using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// Each line of a plan runs on the day, and keeps the headways of its row in <c>line_limits.csv</c>. A short turn
/// answers to its parent's.
/// </summary>
/// <param name="running">The plan's. Its trips would not do, since a short period may hold only one of a line.</param>
internal sealed class LineLimitsRule(LineLimits limits, IEnumerable<(OfferedLine Line, int Headway)> running) : IRule
{
    public string Name => "line limits";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var (line, headway) in running.Distinct())
        {
            var own = limits.For(line.Parent);
            Violation Broken(string how) => new($"{line.Name} {how}") { Where = own.Where };

            if (!limits.Runs(line.Parent))
                yield return new Violation($"{line.Name} does not run on this day");
            if (headway < own.MinHeadway)
                yield return Broken($"runs every {headway} s, and its least headway is {own.MinHeadway} s");
            if (headway > own.MaxHeadway)
                yield return Broken($"runs every {headway} s, and its longest headway is {own.MaxHeadway} s");
        }
    }
}
