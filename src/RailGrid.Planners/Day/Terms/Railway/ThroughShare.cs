using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="ThroughRule"/>, where some of today's trains do not go on.</summary>
/// <param name="all">The trains of the line there, of which <paramref name="broken"/> begin or end.</param>
internal sealed class ThroughShare(Board broken, Board all, ThroughEnd end) : Term(broken, all)
{
    public override string Rule => ThroughRule.RuleName;
    public override bool IsStubborn => true;

    private int Excess => Math.Max(0, broken.Count - end.MostBroken(all.Count));

    public override void AddTo(ref Tally tally) => tally.Faults += Weight * Excess;

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        if (Excess == 0)
            return;
        Weight *= insistence;
        foreach (var entry in broken.Entries)
            spots.Add(Spot.Of(trains[entry]));
    }
}
