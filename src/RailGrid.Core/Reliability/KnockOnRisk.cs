namespace RailGrid.Core;

/// <summary>
/// How much more a trip's start varies for the lateness that its trainset brings, by the time that it has in hand. A
/// train that varies by σ costs those who come evenly σ² seconds for each passenger a second, whatever its headway.
/// </summary>
internal sealed class KnockOnRisk
{
    private const int Draws = 2048;

    /// <summary>Of the table, in seconds.</summary>
    private const int Step = 4;

    /// <summary>The trip before brought lateness of its own over a turn, taken to have this much in hand.</summary>
    private const int UsualSlack = 2 * Clock.Minute;

    private readonly float[] variances;

    /// <param name="stops">Of the trip that arrives.</param>
    public KnockOnRisk(Disturbance usual, int stops)
    {
        var luck = new Lateness(usual with { Samples = Draws }, "turning");
        int AtEnd(int start) => Enumerable.Range(0, stops).Aggregate(start, (late, _) => luck.After(late));
        int Arrival(int draw) =>
            AtEnd(Math.Max(luck.AtStart(draw), AtEnd(luck.AtStart(Draws - 1 - draw)) - UsualSlack));
        int[] arrivals = [.. Enumerable.Range(0, Draws).Select(Arrival)];

        var next = new Lateness(usual with { Samples = Draws }, "next");
        int[] starts = [.. Enumerable.Range(0, Draws).Select(next.AtStart)];
        var own = Variance(starts);
        float Added(int slack) =>
            (float)
                Math.Max(0, Variance([.. starts.Zip(arrivals, (start, late) => Math.Max(start, late - slack))]) - own);
        variances =
        [
            .. Enumerable.Range(0, Math.Min(arrivals.Max(), Clock.Hour) / Step).Select(step => Added(step * Step)),
        ];
    }

    /// <summary>With this much in hand, nothing is passed on.</summary>
    public int Safe => Step * variances.Length;

    /// <param name="slack">The layover beyond the turnaround, below <see cref="Safe"/>.</param>
    public double Variance(int slack) => variances[slack / Step];

    private static double Variance(int[] seconds)
    {
        var mean = seconds.Average();
        return seconds.Average(own => (own - mean) * (own - mean));
    }
}
