using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A station where some of one fleet's runs end and begin.</summary>
internal sealed class Terminus(Fleet fleet, End end, Yard yard, Board arrivals, Board departures)
{
    /// <summary>Debts further below the peak than this weigh next to nothing.</summary>
    private const int SoftLevels = 3;

    public Fleet Fleet => fleet;

    public Yard Yard => yard;

    public End End => end;

    public Board Arrivals => arrivals;

    public Board Departures => departures;

    /// <summary>Its trainsets, as of the last move that was kept.</summary>
    public Stock Kept { get; set; }

    /// <summary>With the move being tried.</summary>
    public Stock Now { get; set; }

    /// <summary>The surplus that it should end the day with: none, unless that is another part's business.</summary>
    public int AllowedSurplus { get; set; }

    /// <summary>How many more sets it ends the day with than it should.</summary>
    public int Surplus => arrivals.Count - departures.Count - AllowedSurplus;

    /// <summary>A set that is ready at a departure's very second may work it.</summary>
    public Backlog Debt => new(departures.Times, arrivals.Times, fleet.Turnaround);

    /// <param name="softness">In trainsets.</param>
    public void Count(double softness)
    {
        var debt = Debt;
        var sets = debt.Most(Math.Min(Kept.Sets, departures.Count), out var often);
        var sum = often;
        var fading = softness > 0 ? Math.Exp(-1 / softness) : 0;
        var weight = fading;
        for (var level = sets - 1; level > sets - SoftLevels && level >= 0 && softness > 0; level--)
        {
            sum += weight * debt.HowOften(level);
            weight *= fading;
        }
        Now = new Stock(sets, softness > 0 ? sets + softness * Math.Log(sum) : sets, often);
    }
}

/// <summary>The trainsets that a terminus must begin the day with: as many as it ever owes.</summary>
/// <param name="Soft">A smooth stand-in, which falls as the peak debt is reached less often and by less.</param>
/// <param name="Often">How often the peak is reached.</param>
internal readonly record struct Stock(int Sets, double Soft, double Often);
