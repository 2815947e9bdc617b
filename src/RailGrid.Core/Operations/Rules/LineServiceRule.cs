namespace RailGrid.Core;

/// <summary>What is asked of one line in one direction. A limit that is null is not asked.</summary>
/// <param name="First">A train leaves at or before this.</param>
/// <param name="Last">A train leaves at or after this.</param>
internal sealed record LineService(Pattern Pattern, int MinHeadway, int? MaxHeadway, int? First, int? Last)
{
    public Location? Where { get; init; }
}

/// <summary>Each line runs for its hours, neither too often nor too seldom.</summary>
/// <param name="conflictBelow">A shorter gap is a conflict, which another rule names.</param>
internal sealed class LineServiceRule(IReadOnlyList<LineService> lines, int conflictBelow = 0) : IRule
{
    public const string RuleName = "line service";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation) =>
        lines.SelectMany(line => Check(line, operation.TripsOf(line.Pattern)));

    private IEnumerable<Violation> Check(LineService line, Trip[] trips)
    {
        var times = Array.ConvertAll(trips, trip => trip.Origin.Departure);
        Violation At(int time, string what) =>
            new($"{line.Pattern.Line}/{line.Pattern.Direction} {what}") { Time = time, Where = line.Where };

        if (line.First is { } first && !times.Any(time => time <= first))
            yield return At(first, $"has no train by {Clock.Short(first)}");
        if (line.Last is { } last && !times.Any(time => time >= last))
            yield return At(last, $"has no train at or after {Clock.Short(last)}");
        foreach (var (ahead, behind) in trips.Zip(trips.Skip(1)))
        {
            var earlier = ahead.Origin.Departure;
            var gap = behind.Origin.Departure - earlier;
            if (gap < line.MinHeadway && gap >= conflictBelow)
            {
                var tooClose = At(
                    earlier,
                    $"has a gap of {gap} s at {Clock.Short(earlier)}, below {line.MinHeadway} s"
                );
                yield return tooClose with
                {
                    Trips = [ahead.Name, behind.Name],
                };
            }

            if (gap > line.MaxHeadway)
                yield return At(earlier, $"has a gap of {gap} s at {Clock.Short(earlier)}, above {line.MaxHeadway} s");
        }
    }
}
