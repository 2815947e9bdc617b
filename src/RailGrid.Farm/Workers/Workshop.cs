using System.Diagnostics;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>All that one process needs to work on jobs, whether or not it is a silo.</summary>
/// <param name="Name">How users know it, if it is one of a farm's workers.</param>
internal sealed record Workshop(IBlobStore Store, SolverThreads Solvers, JobCache Jobs, string? Name = null)
{
    /// <summary>A lot that turns out longer than was expected hands its other units back.</summary>
    private static readonly TimeSpan LongestLot = TimeSpan.FromSeconds(0.1);

    /// <summary>How long a job waits for a disk, the storage or a silo before it fails.</summary>
    public TimeSpan WaitLimit { get; init; } = Patience.Short;

    public Health Health { get; init; } = new();

    /// <summary>Runs a lot on a solver thread, in its turn. Never throws: a failure is a reply.</summary>
    public Task<LotReply> Run(Lot lot, CancellationToken stop) => Solvers.Run(lot.Share, () => Work(lot, stop));

    private LotReply Work(Lot lot, CancellationToken stop)
    {
        var began = Stopwatch.GetTimestamp();
        var results = new List<UnitResult>();
        try
        {
            foreach (var input in lot.Inputs)
            {
                stop.ThrowIfCancellationRequested();
                results.Add(Work(lot, input, stop));
                if (Stopwatch.GetElapsedTime(began) > LongestLot)
                    break;
            }
            return new LotReply([.. results], stop.IsCancellationRequested);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new LotReply([.. results], IsStopped: true);
        }
        catch (Exception error)
        {
            return new LotReply([], Failure: Failure.Of(error, Name));
        }
    }

    private UnitResult Work(Lot lot, byte[] input, CancellationToken stop)
    {
        using var span = Telemetry
            .Span("unit", lot.Trace)
            ?.SetTag("railgrid.step", lot.Step)
            .SetTag("railgrid.silo", Name);
        try
        {
            var (result, seconds) = WorkLedger.Timed(() => Jobs.Load(lot.Job).StepNamed(lot.Step).Run(input, stop));
            Telemetry.UnitSeconds.Record(seconds, Telemetry.Tag("step", lot.Step));
            return new UnitResult(result, seconds, IsWhole: !stop.IsCancellationRequested);
        }
        catch when (!stop.IsCancellationRequested)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            throw;
        }
    }
}
