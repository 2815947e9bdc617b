using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="GapRule"/>, and of the morning half of <see cref="SpanRule"/>, for the
/// sections that one bundle serves.
/// </summary>
internal sealed class SectionService(Board board, SectionDemands demands, TrainPool trains) : RuleTerm(board)
{
    private readonly GapStandard[] standards = demands.Gaps;
    private readonly int middle = demands.Bundle.Middle;
    private readonly int sections = demands.Bundle.Sections;

    protected override double Faults()
    {
        if (Board.Count == 0)
            return WithoutTrains();
        double faults = 0;
        if (Board.First == 0)
            faults += Tally.Miss(LateOpening());
        for (var next = Board.First; next <= Board.End && standards.Length > 0; next++)
            faults += Tally.Miss(next == 0 || next == Board.Count ? ExcessAtAnEnd(next) : ExcessBefore(next));
        return faults;
    }

    private double WithoutTrains()
    {
        var limits = standards.SelectMany(standard => standard.Sections);
        var isMissed = demands.FirstTrains.Length > 0 || limits.Any(own => own.Limit.Open.Seconds > own.Limit.MaxGap);
        return isMissed ? Tally.Miss(Clock.Latest) : 0;
    }

    /// <summary>By <see cref="Moment"/>, from the bundle's first place to its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> TimesOf(int place)
    {
        var entry = Board.Entries[place];
        return trains[entry].Times.AsSpan(Moment.Arrival(entry.Moment.Call - middle).Index, 2 * sections);
    }

    private int LateOpening()
    {
        var first = TimesOf(0);
        var late = 0;
        foreach (var (place, time) in demands.FirstTrains)
            late = Math.Max(late, first[Moment.Departure(place).Index] - time);
        return late;
    }

    /// <summary>Before the first train, or after the last.</summary>
    private int ExcessAtAnEnd(int next)
    {
        var train = TimesOf(next == 0 ? 0 : next - 1);
        var excess = 0;
        foreach (var standard in standards)
        {
            if (next == 0 ? standard.Start >= train[^1] : standard.End <= train[1])
                continue;
            foreach (var (place, limit) in standard.Sections)
            {
                var time = train[Moment.Departure(place).Index];
                var gap = next == 0 ? limit.Counted(null, time) : limit.Counted(time, null);
                excess = Math.Max(excess, gap.Seconds - standard.MaxGap);
            }
        }
        return excess;
    }

    private int ExcessBefore(int next)
    {
        var earlier = TimesOf(next - 1);
        var later = TimesOf(next);
        var longest = 0;
        for (var leaves = 1; leaves < earlier.Length; leaves += 2)
            longest = Math.Max(longest, later[leaves] - earlier[leaves]);
        var excess = 0;
        foreach (var standard in standards)
        {
            // They come strictest first, and nearly every gap is within the strictest.
            if (longest - standard.MaxGap <= excess)
                break;
            if (earlier[1] >= standard.End || later[^1] <= standard.Start)
                continue;
            foreach (var (place, _) in standard.Sections)
            {
                var from = earlier[Moment.Departure(place).Index];
                var until = later[Moment.Departure(place).Index];

                // A gap is mended by closing it, or by moving it out of the standard's hours.
                var within = Math.Min(standard.End - from, until - standard.Start);
                excess = Math.Max(excess, Math.Min(within, until - from - standard.MaxGap));
            }
        }
        return excess;
    }
}
