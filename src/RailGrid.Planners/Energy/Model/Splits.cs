using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Where a plan keeps its splitting rates: β for each station and stretch of time (2), and for each arriving train (6).
/// Each number is the share that passes over one platform for a later one, so the rates add up to 1 by themselves, and
/// 0 is the quickest way.
/// </summary>
internal sealed class Splits
{
    public const int Whole = 1000;
    private readonly int start;
    private readonly int period;
    private readonly int[] ofRun;
    private readonly int[] ofStation;
    private readonly Ways ways;

    /// <param name="times">The plan so far. The rates follow it.</param>
    public Splits(Railway railway, List<int> times)
    {
        start = railway.Start;
        period = railway.Scenario.Get(EnergySettings.SplitPeriod);
        ways = railway.Ways;
        Changes =
        [
            .. Enumerable.Range(0, (railway.End - start + period - 1) / period).Select(slot => start + slot * period),
        ];
        int Reserve(int count) => times.Count + (Count += count) - count;
        ofRun = Array.ConvertAll(railway.Runs, run =>
            times[run.Arrival] < start ? -1 : Reserve(ways.Arriving(run.Platform).Decisions)
        );
        ofStation =
        [
            .. ways.PlatformsAt.Select((_, station) => Reserve(ways.Entering(station).Decisions * Changes.Length)),
        ];
    }

    public int Count { get; private set; }

    /// <summary>When the stations' rates may change.</summary>
    public int[] Changes { get; }

    /// <summary>The place of the first rate; -1 before the period, when everyone takes the quickest way.</summary>
    public int Of(Run run) => ofRun[run.Index];

    /// <inheritdoc cref="Of(Run)"/>
    public int Of(int station, int time) =>
        time < start ? -1 : ofStation[station] + (time - start) / period * ways.Entering(station).Decisions;

    /// <summary>β of one of a fork's platforms.</summary>
    public static T Share<T>(T[] plan, int first, Fork fork, int destination, int option)
        where T : struct, IReal<T>
    {
        if (first < 0)
            return option == 0 ? 1.0 : 0.0;
        var at = first + fork.Offsets[destination];
        var share = option + 1 < fork.To[destination].Length ? 1 - plan[at + option] / Whole : 1.0;
        for (var passed = 0; passed < option; passed++)
            share *= plan[at + passed] / Whole;
        return share;
    }
}
