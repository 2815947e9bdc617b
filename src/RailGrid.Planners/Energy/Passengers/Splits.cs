using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Where a plan keeps its splitting rates: β for each station and span of time (2), and for each arriving train (6).
/// </summary>
internal sealed class Splits
{
    /// <summary>Rates are in thousandths, so that a plan is all whole numbers.</summary>
    public const int Whole = 1000;

    private readonly int start;
    private readonly int period;
    private readonly Ways ways;
    private readonly int[] firstOfRun;
    private readonly int[] firstOfStation;

    /// <param name="times">The plan so far. The rates follow it.</param>
    public Splits(Railway railway, List<int> times)
    {
        start = railway.Start;
        period = railway.Scenario.Get(EnergySettings.SplitPeriod);
        ways = railway.Ways;
        var spans = (railway.End - start + period - 1) / period;
        Changes = [.. Enumerable.Range(0, spans).Select(span => start + span * period)];

        var next = times.Count;
        firstOfRun = Array.ConvertAll(railway.Runs, _ => ForkChoice.Undecided);
        foreach (var run in railway.Runs.Where(run => times[run.Arrival] >= start))
        {
            firstOfRun[run.Index] = next;
            next += ways.Arriving(run.Platform).Decisions;
        }
        firstOfStation = new int[railway.Scenario.Network.Stations.Length];
        for (var station = 0; station < firstOfStation.Length; station++)
        {
            firstOfStation[station] = next;
            next += ways.Entering(station).Decisions * spans;
        }
        Count = next - times.Count;
    }

    public int Count { get; }

    /// <summary>When the stations' rates may change.</summary>
    public int[] Changes { get; }

    /// <summary>For those on a train as it ends a run.</summary>
    public ForkChoice Arriving(SectionRun run) => new(ways.Arriving(run.Platform), firstOfRun[run.Index]);

    /// <summary>For those who come from the street.</summary>
    public ForkChoice Entering(int station, int time)
    {
        var fork = ways.Entering(station);
        if (time < start)
            return new ForkChoice(fork, ForkChoice.Undecided);
        var span = (time - start) / period;
        return new ForkChoice(fork, firstOfStation[station] + span * fork.Decisions);
    }
}
