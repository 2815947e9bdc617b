using System.Diagnostics;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>Has a job's rounds run or recalled, one after another, and keeps its checkpoint and its times.</summary>
/// <param name="checkpoint">Flushes the journal.</param>
internal sealed class RoundRunner(
    IDispatcher dispatcher,
    LotPacker packer,
    Journal journal,
    Func<Task> checkpoint,
    WorkLedger ledger
)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(0.1);

    private readonly long began = Stopwatch.GetTimestamp();
    private long checkpointed = Stopwatch.GetTimestamp();
    private Task heartbeat = Task.CompletedTask;
    private Task saving = Task.CompletedTask;

    public int ReusedUnits { get; private set; }

    /// <summary>
    /// A twentieth of the time run so far, within 0.5 to 5 s. After its first ten seconds, a job loses about a
    /// twentieth of its work at most in a crash, and a long one does not write blobs all the time.
    /// </summary>
    private TimeSpan CheckpointEvery =>
        TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(began).TotalSeconds / 20, 0.5, 5));

    /// <summary>Returns false if the round was stopped before every unit had finished.</summary>
    /// <param name="isKept">Its results go into the checkpoint.</param>
    /// <param name="shouldStop">Is asked whenever results have been accepted, and several times a second.</param>
    /// <param name="leave">Stops the units, and does not wait for them.</param>
    public async Task<bool> Run(Round round, bool isKept, Func<bool> shouldStop, CancellationToken leave)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(leave);
        var progress = ledger.Own(() => new RoundProgress(round.Units, isKept ? journal : null, packer));
        ReusedUnits += progress.Recalled;
        try
        {
            while (true)
            {
                ledger.Own(progress.AcceptInOrder);
                if (shouldStop() && !progress.IsOver)
                    await stop.CancelAsync();
                ledger.Own(() => progress.StartWaiting(dispatcher, stop.Token));
                if (leave.IsCancellationRequested)
                    return false;
                if (progress.IsOver || (stop.IsCancellationRequested && !progress.IsAnyRunning))
                    break;
                if (heartbeat.IsCompleted)
                    heartbeat = Task.Delay(Heartbeat, CancellationToken.None);
                await progress.Collect(heartbeat);
                await CheckpointIfDue();
            }
        }
        finally
        {
            // If one unit has failed, the others' work is of no use.
            await stop.CancelAsync();
        }

        ledger.Own(progress.AcceptRest);
        ledger.AddRound(progress.Seconds);
        return progress.IsComplete;
    }

    /// <summary>Returns once all that has been run is stored.</summary>
    public async Task Checkpoint()
    {
        await saving;
        await checkpoint();
    }

    /// <summary>The rounds go on while one is written, but wait if the next is due before it has been.</summary>
    private async Task CheckpointIfDue()
    {
        if (Stopwatch.GetElapsedTime(checkpointed) < CheckpointEvery)
            return;
        await saving;
        saving = Task.Run(checkpoint);
        checkpointed = Stopwatch.GetTimestamp();
    }
}
