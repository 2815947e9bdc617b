namespace RailGrid.Planners.Energy;

/// <summary>
/// The augmented Lagrangian's terms for the dwells that crowds need: a multiplier for each stop, and one weight on the
/// squares of what they are short by.
/// </summary>
internal sealed class DwellPenalty(int stops)
{
    public double[] Multipliers { get; } = new double[stops];

    public double Weight { get; set; }

    /// <summary>How much longer a dwell is than its crowd needs.</summary>
    public static double Spare<T>(Simulation<T> at, SectionRun stop)
        where T : struct, IReal<T>
    {
        var dwell = at.Plan[stop.Departure].Value - at.Plan[stop.DrawsUp].Value;
        return dwell - at.ByRun[stop.Index].DwellNeeded.Value;
    }

    /// <summary>What one more second to spare at a stop takes off the merit.</summary>
    public double Pull(int stop, double spare) => Math.Max(0, Multipliers[stop] - Weight * spare);

    /// <summary>What a stop adds to the merit, but for a constant.</summary>
    public double Cost(int stop, double spare)
    {
        var pull = Pull(stop, spare);
        return pull * pull / (2 * Weight);
    }
}
