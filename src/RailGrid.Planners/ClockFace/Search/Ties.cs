using System.Runtime.CompilerServices;

namespace RailGrid.Planners.ClockFace;

/// <summary>An activity as one of its two groups sees it.</summary>
/// <param name="Sign">1 if it ends at that group, so that it gets longer when the group is later; else -1.</param>
internal readonly record struct Tie(int Other, int Sign, int Base, int Span, float Linear, float Square)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slack(int group, int[] times, int period) =>
        Groups.Wrap(Sign * (times[group] - times[Other]) + Base, period);

    public float Cost(int slack, float faultPrice) =>
        (Linear + Square * slack) * slack + (slack > Span ? faultPrice : 0);
}

/// <summary>By group: the activities that have a weight or a limit. Most changes have neither.</summary>
internal sealed class Ties
{
    private readonly Groups groups;
    private readonly int[] firsts;
    private readonly int[] counts;
    private readonly Tie[] ties;

    public Ties(Groups groups)
    {
        this.groups = groups;
        firsts = new int[groups.Count + 1];
        counts = new int[groups.Count];
        foreach (var link in groups.Links)
        {
            firsts[link.From + 1]++;
            firsts[link.To + 1]++;
        }
        for (var group = 0; group < groups.Count; group++)
            firsts[group + 1] += firsts[group];
        ties = new Tie[firsts[^1]];
    }

    public ReadOnlySpan<Tie> this[int group] => ties.AsSpan(firsts[group], counts[group]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(Weights weights)
    {
        Array.Clear(counts);
        var links = groups.Links;
        for (var activity = 0; activity < links.Length; activity++)
        {
            ref readonly var link = ref links[activity];
            var linear = weights.Linear[activity];
            var square = weights.Square[activity];
            if (link.From == link.To || (linear == 0 && square == 0 && link.Span == groups.Period - 1))
                continue;
            Add(link.From, new Tie(link.To, -1, link.Base, link.Span, linear, square));
            Add(link.To, new Tie(link.From, 1, link.Base, link.Span, linear, square));
        }
    }

    public void Take(Ties other)
    {
        other.counts.CopyTo(counts, 0);
        for (var group = 0; group < counts.Length; group++)
            other[group].CopyTo(ties.AsSpan(firsts[group]));
    }

    private void Add(int group, in Tie tie)
    {
        ties[firsts[group] + counts[group]] = tie;
        counts[group]++;
    }
}
