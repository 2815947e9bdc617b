using Azure;

namespace RailGrid.Farm;

/// <summary>Tells a silo or storage that is away from a fault that trying again would only repeat.</summary>
internal static class Outage
{
    public const int MostAttempts = 1200;
    public static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(0.5);

    public static bool MayPass(Exception error) =>
        error is OrleansException or TimeoutException or RequestFailedException or OperationCanceledException
        || (error is AggregateException { InnerException: { } inner } && MayPass(inner));
}
