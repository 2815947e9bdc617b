namespace RailGrid.Core;

/// <summary>How passengers weigh their time, and how many fit on a train.</summary>
internal sealed record PassengerRules(
    double Capacity,
    int ChangeCost,
    double TransferWeight,
    double TransferPenalty,
    double UnservedPenalty,
    double RideWeight,
    double ExcessRideWeight,
    double CrowdingWeight
)
{
    public static PassengerRules Of(Scenario scenario)
    {
        var weight = scenario.Get(ScenarioSettings.TransferWeight);
        var penalty = scenario.Get(ScenarioSettings.TransferPenalty);
        // At least a second, so that a needless change is never a tie.
        var changeCost = Math.Max(
            1,
            (int)Math.Round(scenario.Get(ScenarioSettings.ChangeReluctance) + weight * penalty)
        );
        return new(
            scenario.Get(ScenarioSettings.Capacity),
            changeCost,
            weight,
            penalty,
            scenario.Get(ScenarioSettings.UnservedPenalty),
            scenario.Get(ScenarioSettings.RideWeight),
            scenario.Get(ScenarioSettings.ExcessRideWeight),
            scenario.Get(ScenarioSettings.CrowdingWeight)
        );
    }

    /// <summary>What the objective is made of, since it is not the whole journey.</summary>
    public string InWords()
    {
        string?[] parts =
        [
            "waiting",
            RideWeight > 0 ? $"riding and walking at a weight of {RideWeight}" : null,
            ExcessRideWeight > 0 ? "riding beyond the quickest way" : null,
            CrowdingWeight > 0 ? "crowding" : null,
            TransferWeight * TransferPenalty > 0 ? "a penalty for each change" : null,
        ];
        return $"Time lost is {string.Join(", ", parts.OfType<string>())} and a penalty for anyone "
            + "unserved. It is not the whole journey.";
    }

    /// <summary>The objective, in minutes, from totals in seconds.</summary>
    /// <param name="quickest">
    /// The riding and walking that the quickest ways would have taken, as far as they got.
    /// </param>
    public double PassengerMinutes(
        double originWait,
        double transferWait,
        double transfers,
        double unserved,
        double rideAndWalk,
        double quickest = 0,
        double crowded = 0
    ) =>
        (
            originWait
            + TransferWeight * (transferWait + TransferPenalty * transfers)
            + UnservedPenalty * unserved
            + RideWeight * rideAndWalk
            + ExcessRideWeight * (rideAndWalk - quickest)
            + CrowdingWeight * crowded
        ) / 60;
}
