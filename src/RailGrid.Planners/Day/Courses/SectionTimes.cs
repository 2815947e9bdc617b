using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>How long a train takes over a section, and then stands, if it enters before a time.</summary>
internal readonly record struct Pace(int Until, int Run, int Dwell);

/// <summary>One section's running time and the dwell after it, through the day.</summary>
internal sealed class SectionTimes
{
    /// <summary>Times are looked up in blocks of 2^11 s, which hold one change of an hourly table at most.</summary>
    private const int BlockBits = 11;

    private readonly Pace[] paces;

    /// <summary>By block: the pace in force at its start. The last stands for all later blocks.</summary>
    private readonly int[] firstPaces;

    /// <param name="hours">In order. Outside them the usual times hold.</param>
    public SectionTimes(int run, int dwell, TimesInHours[] hours)
    {
        var all = new List<Pace>();
        foreach (var own in hours)
        {
            if (all.Count == 0 || all[^1].Until < own.Start)
                all.Add(new Pace(own.Start, run, dwell));
            all.Add(new Pace(own.End, own.Run ?? run, own.Dwell ?? dwell));
        }
        paces = [.. all, new Pace(int.MaxValue, run, dwell)];
        var blocks = hours.Length == 0 ? 1 : (hours[^1].End >> BlockBits) + 1;
        int FirstPace(int block) => Array.FindIndex(paces, pace => pace.Until > block << BlockBits);
        firstPaces = [.. Enumerable.Range(0, blocks).Select(FirstPace)];
    }

    public SectionTimes WithDwell(int dwell) =>
        Changed(paces.Select(pace => pace.Until), pace => pace with { Dwell = dwell });

    public SectionTimes NoQuickerThan(SectionTimes other, bool inDwell)
    {
        Pace Slower(Pace own)
        {
            var theirs = other.At(own.Until - 1);
            return new Pace(
                own.Until,
                Math.Max(own.Run, theirs.Run),
                inDwell ? Math.Max(own.Dwell, theirs.Dwell) : own.Dwell
            );
        }
        return Changed(paces.Concat(other.paces).Select(pace => pace.Until).Distinct().Order(), Slower);
    }

    /// <param name="enters">When the train left its last stop.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pace At(int enters)
    {
        var pace = firstPaces[Math.Min((uint)enters >> BlockBits, (uint)firstPaces.Length - 1)];
        while (paces[pace].Until <= enters)
            pace++;
        return paces[pace];
    }

    /// <param name="ends">Of the new paces, in order.</param>
    private SectionTimes Changed(IEnumerable<int> ends, Func<Pace, Pace> change)
    {
        var changed = ends.Where(until => until > 0)
            .Select(until => change(At(until - 1) with { Until = until }))
            .ToList();
        var hours = changed
            .SkipLast(1)
            .Select(
                (pace, index) =>
                    new TimesInHours(index == 0 ? 0 : changed[index - 1].Until, pace.Until, pace.Run, pace.Dwell)
            );
        return new SectionTimes(changed[^1].Run, changed[^1].Dwell, [.. hours]);
    }
}
