using System.Diagnostics;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>All that one process needs to work on jobs, whether or not it is a silo.</summary>
/// <param name="Name">How users know it.</param>
internal sealed record Workshop(IBlobStore Store, SolverThreads Solvers, JobCache Jobs, string Name)
{
    /// <summary>How long a job waits for a disk, the storage or a silo before it fails.</summary>
    public TimeSpan WaitLimit { get; init; } = Patience.Short;

    /// <summary>Runs a unit on the solver threads, in its owner's turn. Never throws: a failure is a reply.</summary>
    public Task<UnitReply> Run(UnitOrder order, CancellationToken stop) =>
        Solvers.Run(order.Origin.Owner, () => Work(order, stop));

    private UnitReply Work(UnitOrder order, CancellationToken stop)
    {
        using var span = Telemetry
            .Span("unit", order.Origin.Trace)
            ?.SetTag("railgrid.step", order.Step)
            .SetTag("railgrid.silo", Name);
        try
        {
            stop.ThrowIfCancellationRequested();
            var (result, seconds) = WorkLedger.Timed(() =>
                Jobs.Load(order.Job).StepNamed(order.Step).Run(order.Input, stop)
            );
            Telemetry.UnitSeconds.Record(seconds, Telemetry.Tag("step", order.Step));
            return new UnitReply(
                stop.IsCancellationRequested ? UnitState.Stopped : UnitState.Finished,
                result,
                Seconds: seconds
            );
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return new UnitReply(UnitState.Stopped);
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            return new UnitReply(UnitState.Failed, Failure: Failure.Of(error));
        }
    }
}
