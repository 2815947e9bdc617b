using System.Diagnostics;

namespace RailGrid.Farm;

/// <summary>The one turn that jobs on <see cref="Trial"/> share.</summary>
[Alias("trial-turn")]
internal interface ITrialGrain : IGrainWithIntegerKey
{
    /// <summary>Takes the turn, or keeps it for a few more seconds. Returns false if another job has it.</summary>
    [Alias("claim")]
    Task<bool> Claim(string job);

    [Alias("release")]
    Task Release(string job);
}

[GrainType("trial-turn")]
internal sealed class TrialGrain : Grain, ITrialGrain
{
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);
    private readonly Stopwatch claimed = new();
    private string? holder;

    public Task<bool> Claim(string job)
    {
        if (holder is not null && holder != job && claimed.Elapsed < Lease)
            return Task.FromResult(false);
        holder = job;
        claimed.Restart();
        return Task.FromResult(true);
    }

    public Task Release(string job)
    {
        if (holder == job)
            holder = null;
        return Task.CompletedTask;
    }
}
