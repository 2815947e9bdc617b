namespace RailGrid.Planners.Energy;

/// <summary>Passengers from another train, who reach a platform evenly between two times: (11) and (12).</summary>
/// <param name="Blur">
/// Rounds off the pulse's start and end over this many seconds either way. 0 is the model itself.
/// </param>
internal readonly record struct Pulse<T>(T Start, T End, T[] ByDestination, T Count, double Blur)
    where T : struct, IReal<T>
{
    /// <summary>The share who have come.</summary>
    public T Come(T time) => (Ramp(time - Start) - Ramp(time - End)) / (End - Start);

    /// <summary>The integral of <see cref="Come"/>.</summary>
    public T Waited(T time) => (AreaUnderRamp(time - Start) - AreaUnderRamp(time - End)) / (End - Start);

    private T Ramp(T since) =>
        since.Value <= -Blur ? 0.0
        : since.Value >= Blur ? since
        : (since + Blur) * (since + Blur) / (4 * Blur);

    private T AreaUnderRamp(T since) =>
        since.Value <= -Blur ? 0.0
        : since.Value >= Blur ? since * since * 0.5 + Blur * Blur / 6
        : (since + Blur) * (since + Blur) * (since + Blur) / (12 * Blur);
}
