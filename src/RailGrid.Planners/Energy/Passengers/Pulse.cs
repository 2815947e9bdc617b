namespace RailGrid.Planners.Energy;

/// <summary>Passengers from another train, who reach a platform evenly between two times: (11) and (12).</summary>
/// <param name="Blur">
/// Rounds off the pulse's start and end over this many seconds either way. 0 is the model itself.
/// </param>
internal readonly record struct Pulse<T>(T Start, T End, T[] ByDestination, T Count, double Blur)
    where T : struct, IReal<T>
{
    public bool HasBegun(T time) => Start.Value - Blur < time.Value;

    public bool IsOver(T time) => End.Value + Blur <= time.Value;

    public T ShareArrived(T time) => (Ramp(time - Start) - Ramp(time - End)) / (End - Start);

    /// <summary>If no train has taken anyone: the integral of <see cref="ShareArrived"/>.</summary>
    public T MeanWait(T time) => (AreaUnderRamp(time - Start) - AreaUnderRamp(time - End)) / (End - Start);

    /// <summary>max(0, since), with a parabola in place of its corner.</summary>
    private T Ramp(T since)
    {
        if (since.Value <= -Blur)
            return 0.0;
        if (since.Value >= Blur)
            return since;
        return (since + Blur) * (since + Blur) / (4 * Blur);
    }

    private T AreaUnderRamp(T since)
    {
        if (since.Value <= -Blur)
            return 0.0;
        if (since.Value >= Blur)
            return since * since * 0.5 + Blur * Blur / 6;
        return (since + Blur) * (since + Blur) * (since + Blur) / (12 * Blur);
    }
}
