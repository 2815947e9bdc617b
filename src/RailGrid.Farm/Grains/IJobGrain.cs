using Orleans.Concurrency;

namespace RailGrid.Farm;

/// <summary>Answers for one job, and is keyed by its id. Every call brings the newest allotment.</summary>
[Alias("job")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts the job, unless it is running or finished. On a laptop it resumes one that was stopped. On a shared farm
    /// each submission has jobs of its own, so one that has ended stays so.
    /// </summary>
    [Alias("start")]
    Task Start(TimeSpan? timeLimit, Allotment allotment);

    /// <summary>Answers when the job ends, or after a moment.</summary>
    [Alias("watch"), AlwaysInterleave]
    Task<JobStatus> Watch(Allotment allotment);

    [Alias("interrupt")]
    Task Interrupt(Allotment allotment);
}

/// <summary>Fans a search's units out, merges their results, checkpoints, and writes the result.</summary>
[Alias("coordinator")]
internal interface ICoordinatorGrain : IJobGrain;

/// <summary>Starts one job for each point of a grid.</summary>
[Alias("sweep")]
internal interface ISweepGrain : IJobGrain;
