namespace RailGrid.Planners.Weekly;

/// <summary>
/// The steps that another train denies a leg. Each end lies at a fixed offset from one of that train's legs, so it
/// moves with the train.
/// </summary>
internal readonly record struct Obstacle(int FirstLeg, int FirstOffset, int LastLeg, int LastOffset, int Train)
{
    public int First(int[] times) => times[FirstLeg] + FirstOffset;

    public int Last(int[] times) => times[LastLeg] + LastOffset;
}

/// <summary>What may be in the way of one leg.</summary>
/// <param name="Blocks">The leg itself may not lie in these.</param>
/// <param name="Followers">
/// At the stop before it, the train may not let these pass: if it came by their last step, it leaves before their
/// first.
/// </param>
/// <param name="Leaders">
/// Nor may it pass these: if it came from their first step on, it leaves after their last.
/// </param>
internal sealed record LegObstacles(Obstacle[] Blocks, Obstacle[] Followers, Obstacle[] Leaders);

/// <summary>A corridor's shared track as each train meets it, in flat arrays for the insertion's inner loops.</summary>
internal sealed class Obstacles
{
    private readonly TrainPath[] paths;

    /// <summary>By train, choice of period, and leg.</summary>
    private readonly LegObstacles[][][] byTrain;

    public Obstacles(Corridor corridor)
    {
        paths = corridor.Paths;
        LegLists[] byLeg = [.. Enumerable.Range(0, corridor.LegCount).Select(_ => new LegLists([], [], []))];
        foreach (var track in corridor.SharedTracks)
        {
            AddForA(track, byLeg);
            AddForA(track.Reversed(), byLeg);
        }
        byTrain = Array.ConvertAll(paths, path =>
            Array.ConvertAll(path.PeriodChoices, period => Reachable(path, period, byLeg))
        );
    }

    /// <param name="periodChoice">An index into the train's <see cref="TrainPath.PeriodChoices"/>.</param>
    public LegObstacles[] Of(int train, int periodChoice) => byTrain[train][periodChoice];

    /// <summary>Adds the trains that a run with no extra dwell would meet, if it left at any of the steps.</summary>
    public void AddTrainsInTheWay(int train, int periodChoice, StepRange steps, int[] times, List<int> found)
    {
        void Scan(Obstacle[] obstacles)
        {
            foreach (ref readonly var obstacle in obstacles.AsSpan())
            {
                // Either half alone is hard to predict, so & joins them into one branch.
                var overlaps = (obstacle.First(times) <= steps.Last) & (obstacle.Last(times) >= steps.First);
                if (overlaps && !found.Contains(obstacle.Train))
                    found.Add(obstacle.Train);
            }
        }

        foreach (var leg in Of(train, periodChoice))
        {
            Scan(leg.Blocks);
            Scan(leg.Followers);
            Scan(leg.Leaders);
        }
    }

    /// <summary>Lists what train B denies train A on one track.</summary>
    private void AddForA(SharedTrack track, LegLists[] byLeg)
    {
        // From the first step too late to lead B at one spacing, to the last too early to follow it at another.
        Obstacle Between(Spacing leading, Spacing following) =>
            new(leading.LegB, 1 - leading.Ahead, following.LegB, following.Behind - 1, track.B);

        foreach (var spacing in track.Spacings)
            byLeg[spacing.LegA].Blocks.Add(Between(spacing, spacing));

        // The order must also be the same from each spacing to the next.
        foreach (var (before, after) in track.Spacings.Zip(track.Spacings.Skip(1)))
        {
            var leg = byLeg[after.LegA];
            var stopsBetween = before.LegA != after.LegA;
            var followers = stopsBetween ? leg.Followers : leg.Blocks;
            var leaders = stopsBetween ? leg.Leaders : leg.Blocks;
            if (before.LetsAFallBehind(after, paths[track.A]))
                followers.Add(Between(after, before));
            if (before.LetsBFallBehind(after, paths[track.B]))
                leaders.Add(Between(before, after));
        }
    }

    /// <summary>For each leg of a train that leaves in a period, the obstacles that could ever lie across it.</summary>
    private LegObstacles[] Reachable(TrainPath path, StepRange period, LegLists[] byLeg)
    {
        bool CanMeet(Obstacle obstacle)
        {
            var other = paths[obstacle.Train];
            var earliest = other.AnyPeriod.First + obstacle.FirstOffset;
            var latest = other.AnyPeriod.Last + other.TotalSlack + obstacle.LastOffset;
            return earliest <= period.Last + path.TotalSlack && latest >= period.First;
        }

        Obstacle[] Sift(List<Obstacle> obstacles) => [.. obstacles.Where(CanMeet)];

        var legs = byLeg[path.FirstLeg..(path.LastLeg + 1)];
        return Array.ConvertAll(legs, leg => new LegObstacles(
            Sift(leg.Blocks),
            Sift(leg.Followers),
            Sift(leg.Leaders)
        ));
    }

    /// <summary><see cref="LegObstacles"/> while they are gathered.</summary>
    private sealed record LegLists(List<Obstacle> Blocks, List<Obstacle> Followers, List<Obstacle> Leaders);
}
