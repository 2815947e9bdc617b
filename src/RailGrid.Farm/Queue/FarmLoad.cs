namespace RailGrid.Farm;

/// <param name="Waiting">Pieces of work queued for its threads.</param>
/// <param name="Started">Pieces of work that it has taken on since it came up.</param>
[GenerateSerializer, Immutable, Alias("silo-load")]
internal sealed record SiloLoad(
    [property: Id(0)] string Address,
    [property: Id(1)] string Host,
    [property: Id(2)] int Threads,
    [property: Id(3)] int Busy,
    [property: Id(4)] int Waiting,
    [property: Id(5)] long Started,
    [property: Id(6)] long MemoryBytes
)
{
    [Id(7)]
    public string Build { get; init; } = Farm.Build.Id;

    /// <summary>Why it cannot do a job's work. Null while it is well.</summary>
    [Id(8)]
    public string? Unwell { get; init; }
}

/// <param name="Indexing">The list of past jobs is being made again, and lacks some.</param>
[GenerateSerializer, Immutable, Alias("farm-load")]
internal sealed record FarmLoad(
    [property: Id(0)] int Queued,
    [property: Id(1)] int Running,
    [property: Id(2)] SiloLoad[] Silos,
    [property: Id(3)] bool Indexing = false
);
