namespace RailGrid.Planners.Weekly;

/// <summary>
/// The steps that another train denies a leg: from <c>times[Low] + LowGap</c> to <c>times[High] + HighGap</c>.
/// </summary>
internal readonly record struct Bar(int Low, int LowGap, int High, int HighGap, int Train);

/// <summary>What may be in the way of one leg.</summary>
/// <param name="Bars">The leg itself may not lie in these.</param>
/// <param name="Followers">
/// At the stop before it, the train may not let these pass: if it came by their high end, it leaves before their low
/// end.
/// </param>
/// <param name="Leaders">
/// Nor may it pass these: if it came from their low end on, it leaves after their high end.
/// </param>
internal sealed record LegObstacles(Bar[] Bars, Bar[] Followers, Bar[] Leaders);

/// <summary>A corridor's stretches as each train meets them, in flat arrays for the insertion's inner loops.</summary>
internal sealed class Obstacles
{
    private readonly LegObstacles[][][] byTrain;

    public Obstacles(Corridor corridor)
    {
        var paths = corridor.Paths;
        List<Bar>[] Lists() => [.. Enumerable.Range(0, paths[^1].LastLeg + 1).Select(_ => new List<Bar>())];
        var bars = Lists();
        var followers = Lists();
        var leaders = Lists();
        void Add(int own, int other, Spacing[] spacings)
        {
            Bar Between(Spacing low, Spacing high) => new(low.LegB, 1 - low.Ahead, high.LegB, high.Behind - 1, other);
            foreach (var spacing in spacings)
                bars[spacing.LegA].Add(Between(spacing, spacing));
            foreach (var (before, after) in spacings.Zip(spacings.Skip(1)))
            {
                var canFall = StretchFinder.CanFallBehind(paths[own], paths[other], before, after);
                var stops = before.LegA != after.LegA;
                if (canFall.A)
                    (stops ? followers : bars)[after.LegA].Add(Between(after, before));
                if (canFall.B)
                    (stops ? leaders : bars)[after.LegA].Add(Between(before, after));
            }
        }
        foreach (var (a, b, spacings) in corridor.Stretches)
        {
            Add(a, b, spacings);
            Add(b, a, Array.ConvertAll(spacings, gap => new Spacing(gap.LegB, gap.LegA, gap.Behind, gap.Ahead)));
        }

        LegObstacles Near(TrainPath path, Window window, int leg)
        {
            Bar[] Of(List<Bar>[] lists) =>
                [
                    .. lists[leg]
                        .Where(bar =>
                            paths[bar.Train] is var other
                            && other.Any.First + bar.LowGap <= window.Last + path.TotalSlack
                            && other.Any.Last + other.TotalSlack + bar.HighGap >= window.First
                        ),
                ];
            return new LegObstacles(Of(bars), Of(followers), Of(leaders));
        }
        byTrain = Array.ConvertAll(paths, path =>
            Array.ConvertAll(path.Windows, window =>
                Enumerable.Range(path.FirstLeg, path.Slack.Length).Select(leg => Near(path, window, leg)).ToArray()
            )
        );
    }

    /// <param name="window">An index into the train's <see cref="TrainPath.Windows"/>.</param>
    public LegObstacles[] Of(int train, int window) => byTrain[train][window];

    /// <summary>Adds the trains that a run with no extra dwell would meet, if it left at any of the steps.</summary>
    public void InTheWay(int train, int window, Window steps, int[] times, List<int> found)
    {
        void Scan(Bar[] bars)
        {
            foreach (ref readonly var bar in bars.AsSpan())
            {
                if (
                    (times[bar.Low] + bar.LowGap <= steps.Last) & (times[bar.High] + bar.HighGap >= steps.First)
                    && !found.Contains(bar.Train)
                )
                {
                    found.Add(bar.Train);
                }
            }
        }
        foreach (var leg in byTrain[train][window])
        {
            Scan(leg.Bars);
            Scan(leg.Followers);
            Scan(leg.Leaders);
        }
    }
}
