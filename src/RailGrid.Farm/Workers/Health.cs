namespace RailGrid.Farm;

/// <summary>Whether this silo can do a job's work, by its probes and by what its jobs have met.</summary>
internal sealed class Health
{
    /// <summary>One or two may fail on a sound worker, when the storage is busy.</summary>
    private const int FailuresOfTheUnwell = 3;

    /// <summary>Long enough for its jobs to move. A disk can have room for a probe, and none for a result.</summary>
    private const int FullForMilliseconds = 60_000;
    private volatile string? failing;
    private int failures;
    private long fullUntil;

    /// <summary>The cause, as the start of a sentence. Null while it is well.</summary>
    public string? Unwell =>
        failing ?? (Environment.TickCount64 < Volatile.Read(ref fullUntil) ? Outage.ScratchIsFull : null);

    /// <param name="cause">Null for a probe that passed.</param>
    public void Probed(string? cause)
    {
        failures = cause is null ? 0 : failures + 1;
        failing = failures >= FailuresOfTheUnwell ? cause : null;
    }

    public void RanOutOfScratch() => Volatile.Write(ref fullUntil, Environment.TickCount64 + FullForMilliseconds);
}
