using System.Text.RegularExpressions;

namespace RailGrid.Formats;

/// <summary>Finds the trips of a rail route that go by road, whose stops would otherwise become track.</summary>
internal static partial class ReplacementBuses
{
    /// <summary>A bus calls this near the station that it stands in for.</summary>
    private const double NearMetres = 1500;

    public static List<FeedTrip> Among(List<FeedTrip> trips)
    {
        var buses = new List<FeedTrip>();
        foreach (var route in trips.Where(trip => RouteTypes.IsOnRails(trip.Route.Type)).GroupBy(trip => trip.Route))
        {
            var saysSo = route.ToLookup(SaysSo);
            buses.AddRange(saysSo[true].Concat(SlowBesideTheLine([.. saysSo[false]])));
        }
        return buses.Count < trips.Count ? buses : [];
    }

    /// <summary>A train may well be signed for the bus station at which it calls.</summary>
    private static bool SaysSo(FeedTrip trip)
    {
        if (
            trip.Sign is { } sign
            && (Replacement().IsMatch(sign) || (Bus().IsMatch(sign) && !trip.Calls.Exists(IsAtABusStop)))
        )
        {
            return true;
        }

        return trip.Calls.TrueForAll(IsAtABusStop);
    }

    private static bool IsAtABusStop(FeedCall call) =>
        Bus().IsMatch(call.Stop.Name) || Replacement().IsMatch(call.Stop.Name);

    /// <summary>
    /// At under half the trains' speed, by stops of their own that are each beside one of the trains'.
    /// </summary>
    private static IEnumerable<FeedTrip> SlowBesideTheLine(List<FeedTrip> trips)
    {
        var timed = trips.Select(trip => (Trip: trip, Speed: Speed(trip))).Where(own => own.Speed > 0).ToList();
        var usual = timed.Select(own => own.Speed).Order().ElementAtOrDefault(timed.Count / 2);
        var isSlow = timed.ToLookup(own => own.Speed < usual / 2, own => own.Trip);
        var stations = isSlow[false].SelectMany(trip => trip.Calls).Select(call => call.Stop.Top).ToHashSet();
        bool IsBeside(FeedCall call) =>
            !stations.Contains(call.Stop.Top) && stations.Any(station => call.Stop.MetresTo(station) < NearMetres);
        return isSlow[true].Where(trip => trip.Calls.TrueForAll(IsBeside));
    }

    /// <summary>From end to end, as the crow flies. 0 if that is not known.</summary>
    private static double Speed(FeedTrip trip) =>
        (trip.Calls[0].Stop.MetresTo(trip.Calls[^1].Stop) ?? 0)
        / Math.Max(1, trip.Calls[^1].Arrival - trip.Calls[0].Departure);

    [GeneratedRegex(@"\b(bus|buses|autobus|autocar)\b(?!\W*(station|terminal|interchange))", RegexOptions.IgnoreCase)]
    private static partial Regex Bus();

    [GeneratedRegex(@"replacement|ersatz|substitution|sostitutiv|vervangend|(?-i:\bSEV\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Replacement();
}
