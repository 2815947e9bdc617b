using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="HeadwayRule"/>, on one stretch.</summary>
internal sealed class TrackSpacing(Board board, int sections, int headway, TrainPool trains)
    : SuccessionTerm(board, trains)
{
    public override string Rule => HeadwayRule.RuleName;
    public override Stage Stage => Stage.Track;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LeastGap(ReadOnlySpan<int> leader, ReadOnlySpan<int> follower)
    {
        var least = int.MaxValue;
        var at = 0;
        if (leader.Length >= Vector128<int>.Count)
        {
            var lanes = Vector128.Create(least);
            for (; at + Vector128<int>.Count <= leader.Length; at += Vector128<int>.Count)
                lanes = Vector128.Min(lanes, Vector128.Create(follower[at..]) - Vector128.Create(leader[at..]));
            least = Math.Min(Math.Min(lanes[0], lanes[1]), Math.Min(lanes[2], lanes[3]));
        }
        for (; at < leader.Length; at++)
            least = Math.Min(least, follower[at] - leader[at]);
        return least;
    }

    protected override double Miss(int ahead, int behind, int later)
    {
        var atEntry = Board.Times[behind] + later - Board.Times[ahead];
        var leader = TimesOf(Board.Entries[ahead]);

        // On a short stretch the leader is mostly gone before the follower comes.
        if (atEntry >= leader[^1] - leader[0] + headway)
            return 0;
        var follower = TimesOf(Board.Entries[behind]);
        var closingIn = follower[0] - leader[0] - LeastGap(leader, follower);
        return Tally.Miss(headway - atEntry + closingIn);
    }

    /// <summary>When it enters and leaves each section.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> TimesOf(Entry entry) => Trains[entry].Times.AsSpan(entry.Moment.Index, 2 * sections);
}
