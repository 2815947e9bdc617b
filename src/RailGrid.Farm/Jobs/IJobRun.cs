namespace RailGrid.Farm;

/// <summary>What one attempt at a job is given.</summary>
/// <param name="Trial">Null on a laptop, whose user decides what is tried again.</param>
/// <param name="Allotted">Gives the newest allotment.</param>
internal sealed record Attempt(string Job, TimeSpan? TimeLimit, Trial? Trial, Func<Allotment> Allotted);

/// <summary>One attempt at a job, held by the grain that answers for it.</summary>
internal interface IJobRun : IDisposable
{
    JobStatus Status { get; }

    /// <summary>Asks for the best so far. Takes effect within a moment.</summary>
    void Interrupt();

    /// <summary>Checkpoints and stops with no result, for another silo to carry on.</summary>
    void Abandon();

    /// <summary>Never throws: a failure is a status.</summary>
    Task<JobStatus> Run();
}
