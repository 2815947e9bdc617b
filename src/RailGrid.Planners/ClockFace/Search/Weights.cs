namespace RailGrid.Planners.ClockFace;

/// <summary>
/// What each activity's slack costs, as long as passengers keep their routes and trainsets their turns. That is exact
/// for the timetable that they were found in, and too much for any other, since they might find better ones there.
/// </summary>
internal sealed class Weights(int activities)
{
    /// <summary>For each step of slack.</summary>
    public float[] Linear { get; } = new float[activities];

    /// <summary>For its square, as the wait for a train grows with the gap before it.</summary>
    public float[] Square { get; } = new float[activities];

    public void Clear()
    {
        Array.Clear(Linear);
        Array.Clear(Square);
    }
}
