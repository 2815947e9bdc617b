namespace RailGrid.Farm;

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
