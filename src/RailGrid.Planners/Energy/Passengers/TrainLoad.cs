namespace RailGrid.Planners.Energy;

/// <summary>The passengers on one train, as a simulation goes.</summary>
internal sealed class TrainLoad<T>(int stations)
    where T : struct, IReal<T>
{
    public T[] ByDestination { get; } = new T[stations];

    public T Count { get; set; }

    /// <summary>At its last stop.</summary>
    public T Alighted { get; set; }

    /// <summary>Where it stands or last stood, if anywhere.</summary>
    public int AtPlatform { get; set; }

    /// <summary>Riding time is counted up to here, (37).</summary>
    public T Clock { get; set; }

    public void Reset(int time)
    {
        Array.Clear(ByDestination);
        Count = 0;
        Alighted = 0;
        Clock = time;
        AtPlatform = SectionPlatform.None;
    }
}
