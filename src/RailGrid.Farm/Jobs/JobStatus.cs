namespace RailGrid.Farm;

/// <summary>Where a job stands.</summary>
[GenerateSerializer, Immutable, Alias("job-status")]
internal sealed record JobStatus
{
    [Id(0)]
    public JobState State { get; init; }

    [Id(1)]
    public string Stage { get; init; } = "starting";

    /// <summary>From 0 to 1.</summary>
    [Id(2)]
    public double Done { get; init; }

    [Id(3)]
    public long Evaluations { get; init; }

    [Id(4)]
    public int Plans { get; init; }

    [Id(5)]
    public double? Hypervolume { get; init; }

    [Id(6)]
    public string? Note { get; init; }

    /// <summary>The hash of the packed result. A job stopped before its first plan has none.</summary>
    [Id(7)]
    public string? Result { get; init; }

    [Id(8)]
    public Failure? Failure { get; init; }

    [Id(9)]
    public int ReusedUnits { get; init; }

    /// <summary>The two objectives of each plan so far, as the search reckons them.</summary>
    [Id(10)]
    public double[][]? Front { get; init; }

    /// <summary>How many coordinators have taken the job up: one, unless a silo was lost.</summary>
    [Id(11)]
    public int Attempts { get; init; }

    /// <summary>Where the coordinator is, while the job runs.</summary>
    [Id(12)]
    public string? Silo { get; init; }

    /// <summary>
    /// Of a sweep, whose <see cref="Result"/> has its own files alone: the hash of its <see cref="ResultParts"/>.
    /// </summary>
    [Id(13)]
    public string? Parts { get; init; }

    /// <summary>Of a sweep: how many points failed for a cause that running them again might not repeat.</summary>
    [Id(14)]
    public int Holes { get; init; }

    /// <summary>It has begun, but cannot go on for now. The note says why.</summary>
    [Id(15)]
    public bool IsHeldUp { get; init; }
}
