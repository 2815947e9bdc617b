using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The price of a changed trip, which holds a walker near the timetable that it started from.</summary>
/// <param name="Share">Of a trip's generalised cost.</param>
/// <param name="Least">In money: what the user asks a change to gain.</param>
/// <param name="Allowed">The changes that the price holds it to. Null for any.</param>
internal readonly record struct ChangePrice(double Share, double Least, double? Allowed)
{
    /// <summary>The least still prefers the unchanged of two equal timetables.</summary>
    private const double Lowest = 0.002;
    private const double First = 0.05;

    /// <summary>Any dearer, and a walker would rather break a rule than change a trip.</summary>
    public const double Highest = 0.8;

    /// <summary>Of a trip's cost, where the user starts from a timetable and names no price.</summary>
    private const double Usual = 0.2;

    /// <summary>
    /// A walker is held at this share of what it is allowed, so that it can trade one change for another.
    /// </summary>
    private const double Filled = 0.98;

    /// <summary>In the price's logarithm, in a round.</summary>
    private const double LargestStep = 0.25;

    /// <summary>
    /// The share of trips that it takes to change, to save a share of both objectives. It is only a start.
    /// </summary>
    private const double ChangesForASaving = 3;

    public static ChangePrice Of(Scenario scenario, Reading start)
    {
        var limit = scenario.Get(DaySettings.MaxChangedTrips);
        double? allowed = limit;
        if (scenario.Get(DaySettings.Question) == Questions.FewestChanges)
        {
            var saving = (scenario.Get(DaySettings.CostToSave) + scenario.Get(DaySettings.TimeToSave)) / 100;
            allowed = Math.Min(limit ?? int.MaxValue, 2 + ChangesForASaving * saving * start.Trains);
        }

        var usual =
            scenario.Settings.Has(DaySettings.StartFrom) && allowed is null ? Usual * start.Cost / start.Trains : 0;
        return new(allowed is null ? Lowest : First, scenario.Get(DaySettings.ChangePrice) ?? usual, allowed);
    }

    public double For(double tripCost) => Math.Max(Least, Share * tripCost);

    public ChangePrice After(int changes)
    {
        if (Allowed is not { } allowed)
            return this;
        var step = Math.Clamp((changes + 1) / (allowed + 1) - Filled, -LargestStep, LargestStep);
        return this with { Share = Math.Clamp(Share * Math.Exp(step), Lowest, Highest) };
    }
}
