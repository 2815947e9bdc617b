namespace RailGrid.Farm;

/// <summary>A job grain's stored state.</summary>
/// <param name="Fruitless">Attempts in a row that have begun, and have neither got any further nor ended well.</param>
internal sealed record JobRecord(TimeSpan? TimeLimit, JobStatus Status, int Format = Records.Format, int Fruitless = 0)
    : IRecord
{
    public const string Folder = "jobs";

    public static string KeyOf(string job) => $"{Folder}/{job}";
}
