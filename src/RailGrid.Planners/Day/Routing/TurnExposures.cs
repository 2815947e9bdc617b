using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>What lateness that is passed on at one terminus costs.</summary>
/// <param name="Rates">
/// By hour: the passengers a second who come for a train that leaves it, along its whole way.
/// </param>
internal sealed record TurnExposure(KnockOnRisk Risk, double[] Rates);

/// <summary>Adds those up from the passengers who were followed.</summary>
internal static class TurnExposures
{
    /// <summary>Trains any closer are held behind each other, and their lateness no longer adds to the wait.</summary>
    private const int ClosestHeadway = 4 * Clock.Minute;

    private const int Hours = Clock.Latest / Clock.Hour;

    /// <param name="share">Of each leg's passengers: they are of several days.</param>
    public static Dictionary<(Fleet Fleet, End End), TurnExposure> Of(
        List<Train> trains,
        IEnumerable<Leg> legs,
        double share,
        RoutedService service,
        ConnectionRisks risks
    )
    {
        static (Fleet, End) Leaving(Train train) => (train.Course.Fleet, train.Course.Origin);
        static int HourOf(Train train) => Math.Min(Hours - 1, train.Departure / Clock.Hour);
        var exposures = trains
            .GroupBy(Leaving)
            .ToDictionary(
                own => own.Key,
                own => new TurnExposure(
                    risks.OfATurn((int)own.Average(train => train.Course.StopCalls.Length)),
                    new double[Hours]
                )
            );
        var departures = trains.CountBy(train => (Leaving(train), HourOf(train))).ToDictionary();
        foreach (var leg in legs)
        {
            var headway = Math.Max(ClosestHeadway, service.HeadwayAt(leg.Ride.Bundle, leg.Ready) ?? Clock.Hour);
            var terminus = Leaving(leg.Train);
            var hour = HourOf(leg.Train);
            exposures[terminus].Rates[hour] += share * leg.Passengers / headway / departures[(terminus, hour)];
        }
        return exposures;
    }
}
