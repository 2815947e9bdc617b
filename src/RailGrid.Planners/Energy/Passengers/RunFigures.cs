namespace RailGrid.Planners.Energy;

/// <summary>What happens as one run leaves.</summary>
/// <param name="Waiting">On the platform, before anyone boards.</param>
/// <param name="DwellNeeded">By the crowd. The doors close at the longest dwell whatever the crowd.</param>
internal readonly record struct RunFigures<T>(T Alighted, T Waiting, T Boarded, T Load, T DwellNeeded, T Joules)
    where T : struct, IReal<T>
{
    public double LeftBehind => Waiting.Value - Boarded.Value;
}
