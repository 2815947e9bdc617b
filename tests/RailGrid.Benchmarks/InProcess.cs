using RailGrid.Planners;

namespace RailGrid.Benchmarks;

/// <summary>Runs a search's units without a farm, for what cannot be timed from outside the process.</summary>
internal static class InProcess
{
    /// <summary>Runs one round on all cores, and accepts its results in order.</summary>
    public static void Run(IReadOnlyList<Unit> units)
    {
        var results = new byte[units.Count][];
        var allCores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, units.Count, allCores, n =>
            results[n] = units[n].Step.Run(units[n].Input, CancellationToken.None)
        );
        foreach (var (unit, result) in units.Zip(results))
            unit.Accept(result);
    }
}
