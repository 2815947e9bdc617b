namespace RailGrid.Formats;

/// <param name="Stopped">Why the sweep ended early; null if it ran its course.</param>
internal sealed record SweepFacts(
    string Problem,
    string Name,
    int Seed,
    string[] Keys,
    double Seconds,
    string? Stopped
);
