using Azure;

namespace RailGrid.Farm;

/// <summary>Something that the farm needs is away. The message says what, as the start of a sentence.</summary>
[GenerateSerializer, Alias("outage")]
internal sealed class OutageException(string cause) : Exception(cause)
{
    [Id(0)]
    public bool IsDiskFull { get; init; }
}

/// <summary>Tells a silo, a disk or storage that is away from a fault that trying again would only repeat.</summary>
internal static class Outage
{
    public static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(0.5);

    /// <summary>No space, and no quota, as Linux, macOS and Windows number them.</summary>
    private static readonly int[] FullCodes = OperatingSystem.IsWindows()
        ? [unchecked((int)0x80070027), unchecked((int)0x80070070)]
        : [28, OperatingSystem.IsLinux() ? 122 : 69];

    public static string ScratchIsFull =>
        $"the disk for scratch files, at {Path.GetTempPath()}, is full. Free some space there, or set TMPDIR";

    public static bool MayPass(Exception error) =>
        error is OutageException or IOException or UnauthorizedAccessException
        || error is OrleansException or TimeoutException or RequestFailedException or OperationCanceledException
        || (error is AggregateException { InnerException: { } inner } && MayPass(inner));

    public static bool IsDiskFull(Exception error) =>
        error is OutageException { IsDiskFull: true } || (error is IOException && FullCodes.Contains(error.HResult));

    /// <summary>Of an error that may pass. A store names its own disk, so any other is that of scratch files.</summary>
    public static string CauseOf(Exception error) =>
        error switch
        {
            OutageException => error.Message,
            _ when IsDiskFull(error) => ScratchIsFull,
            IOException or UnauthorizedAccessException =>
                $"scratch files cannot be kept in {Path.GetTempPath()}: {error.Message.TrimEnd('.')}",
            _ => "a worker or the storage does not answer",
        };

    /// <param name="worker">Null on a laptop.</param>
    public static string On(string? worker, string cause) => worker is null ? cause : $"on worker {worker}, {cause}";

    public static string Sentence(string cause) => $"{char.ToUpperInvariant(cause[0])}{cause[1..]}.";
}
