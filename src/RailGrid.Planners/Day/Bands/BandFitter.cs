using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Lays a pattern in few enough bands, on free slots, as near to some wished-for times as that allows.
/// </summary>
internal sealed class BandFitter(DayRules rules, Draft draft, int mostChanges)
{
    /// <summary>On shared track, one of this many first departures may fit where the nearest does not.</summary>
    private const int Starts = 4;

    /// <summary>A day that strays further than this from the wishes is no longer like them.</summary>
    private const int LoosestFit = 2 * Clock.Hour;
    private readonly List<int> times = [];

    /// <param name="wished">In order, and within the pattern's limits as far as they go.</param>
    public bool Lay(int pattern, int[] wished)
    {
        var limits = rules.Limits[pattern];
        var nearest = Math.Min(rules.Nearest(wished[0]), limits.First);
        var locked = rules.Locked.Times[pattern];
        var free = Enumerable
            .Range(0, rules.Paces[pattern] / rules.Step + 1)
            .Select(steps => nearest - steps * rules.Step)
            .Where(time => draft.IsFree(pattern, time));
        int[] starts =
            locked is [var first, ..] && first <= nearest + limits.MinGap && first <= limits.First
                ? [first]
                : [.. free.Take(Starts)];

        for (var tolerance = rules.Step / 2; tolerance <= LoosestFit; tolerance += 1 + tolerance / 2)
        {
            foreach (var start in starts)
            {
                if (Fit(pattern, wished, start, tolerance))
                    return times.Except(locked).All(time => draft.TryAdd(pattern, time));
            }
        }
        return false;
    }

    /// <summary>Greedily: each band has the headway that stays within the tolerance for longest.</summary>
    private bool Fit(int pattern, int[] wished, int start, int tolerance)
    {
        times.Clear();
        times.Add(start);
        for (var band = 0; !IsDone(pattern, wished, times.Count, times[^1]); band++)
        {
            var reaches = Headways(pattern, wished, tolerance)
                .Select(headway => Reach(pattern, wished, headway, tolerance));
            var (headway, gaps, _) = reaches.DefaultIfEmpty().MaxBy(reach => (reach.Gaps, -reach.Error));
            if (gaps == 0 || band > mostChanges)
                return false;
            for (var gap = 0; gap < gaps; gap++)
                times.Add(times[^1] + headway);
        }
        return true;
    }

    private bool IsDone(int pattern, int[] wished, int trains, int last) =>
        trains >= wished.Length && last >= rules.Limits[pattern].Last && rules.Locked.After(pattern, last) is null;

    /// <summary>Those that bring the next train onto the grid near its wish, or to a locked one.</summary>
    private IEnumerable<int> Headways(int pattern, int[] wished, int tolerance)
    {
        var limits = rules.Limits[pattern];
        var last = times[^1];
        if (rules.Locked.After(pattern, last) is { } locked && locked - last <= limits.MaxGap)
            yield return locked - last;

        var isWished = times.Count < wished.Length;
        var earliest = Math.Max(last + limits.MinGap, isWished ? wished[times.Count] - tolerance : 0);
        var latest = isWished
            ? Math.Min(last + limits.MaxGap, wished[times.Count] + tolerance)
            : last + rules.Paces[pattern];
        for (var next = rules.Ceiling(earliest); next <= latest; next += rules.Step)
            yield return next - last;
    }

    /// <summary>How many gaps of one headway can follow, and how far from its wish the last train then is.</summary>
    private (int Headway, int Gaps, int Error) Reach(int pattern, int[] wished, int headway, int tolerance)
    {
        var time = times[^1];
        var gaps = 0;
        var error = 0;
        while (!IsDone(pattern, wished, times.Count + gaps, time))
        {
            var next = time + headway;
            var train = times.Count + gaps;
            var off = train < wished.Length ? Math.Abs(next - wished[train]) : error;
            var locked = rules.Locked.After(pattern, time);
            var isFree =
                !(locked < next) && off <= tolerance && next == rules.Floor(next) && draft.IsFree(pattern, next);
            if (next != locked && !isFree)
                break;
            time = next;
            error = off;
            gaps++;
        }
        return (headway, gaps, error);
    }
}
