namespace RailGrid.Farm;

/// <summary>In whose name work is done. Threads are shared out among users, and then among each user's jobs.</summary>
/// <param name="User">Null for schedules, which count as one user and go first.</param>
/// <param name="Job">As users know it: a whole sweep is one.</param>
[GenerateSerializer, Immutable, Alias("share")]
internal sealed record Share([property: Id(0)] string? User, [property: Id(1)] string Job)
{
    /// <summary>Where nobody else wants the threads.</summary>
    public static readonly Share Sole = new("", "");
}
