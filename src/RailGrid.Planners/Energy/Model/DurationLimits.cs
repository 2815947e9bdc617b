namespace RailGrid.Planners.Energy;

/// <summary>The whole seconds that a run or a dwell may take, both ends included.</summary>
internal readonly record struct DurationLimits(int Least, int Most)
{
    public int Slack => Most - Least;

    public bool Allow(int seconds) => seconds >= Least && seconds <= Most;

    public int Clamp(int seconds) => Math.Clamp(seconds, Least, Most);

    /// <summary>The least at a share of 0, and the most at 1.</summary>
    public int At(double share) => Least + (int)Math.Round(Math.Clamp(share, 0, 1) * Slack);
}
