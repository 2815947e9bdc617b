using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>
/// A day's figures against today's, as they can be expected with late trains. Changes are in percent.
/// </summary>
/// <param name="penalty">The minutes lost for a passenger who is not served.</param>
internal sealed class DayGains(JsonNode plan, JsonNode today, double penalty)
{
    private const string Lost = "expected_passenger_min";
    private const string Journey = "expected_journey_min";

    public double Cost => 100 * ((double)plan["cost"]! / (double)today["cost"]! - 1);

    /// <summary>With nothing counted for serving more passengers than today.</summary>
    public double TimeLost
    {
        get
        {
            var rescued = Math.Max(0, (double)today["unserved"]! - (double)plan["unserved"]!);
            return 100 * (((double)plan[Lost]! + penalty * rescued) / (double)today[Lost]! - 1);
        }
    }

    /// <summary>Door to door, for each passenger who is delivered.</summary>
    public double SecondsAJourney => Seconds(plan, Journey) - Seconds(today, Journey);

    public double OfTheJourney => 100 * SecondsAJourney / Seconds(today, Journey);

    /// <summary>The change door to door, as a share of today's waiting.</summary>
    public double OfTheWaiting => 100 * SecondsAJourney / Seconds(today, "expected_wait_min");

    public override string ToString() =>
        $"cost {Cost:N2}%, time lost {TimeLost:N2}%, a journey {SecondsAJourney:N1} s "
        + $"({OfTheJourney:N2}%, or {OfTheWaiting:N2}% of today's waiting), "
        + $"roughness {(double)plan["roughness"]!:N3} ({(double)today["roughness"]!:N3}), "
        + $"{plan["trainsets"]} trainsets ({today["trainsets"]})";

    private static double Seconds(JsonNode figures, string column) =>
        60 * (double)figures[column]! / (double)figures["delivered"]!;
}
