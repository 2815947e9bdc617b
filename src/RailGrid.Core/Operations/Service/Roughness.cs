using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// How uneven headways are: by how much one differs from the one before, as a share of the two's mean, on average.
/// </summary>
internal static class Roughness
{
    public const string Column = "roughness";

    /// <summary>A longer gap is a pause in the service.</summary>
    private const int LongestHeadway = Clock.Hour;

    public static double Of(Network network, IEnumerable<Trip> trips)
    {
        var steps = new List<double>();
        foreach (var service in trips.GroupBy(trip => (trip.Line, trip.Direction)))
        {
            var leaving = service.SelectMany(trip => trip.Stops().SkipLast(1)).ToLookup(call => call.Station);
            var station = Busiest(network, leaving.Select(calls => KeyValuePair.Create(calls.Key, calls.Count())));
            int[] times = [.. leaving[station].Select(call => call.Departure).Order()];
            for (var train = 2; train < times.Length; train++)
            {
                if (Step(times[train - 1] - times[train - 2], times[train] - times[train - 1]) is { } step)
                    steps.Add(step);
            }
        }
        return steps.Count == 0 ? 0 : steps.Average();
    }

    /// <summary>Where a line's headways are measured: the station that most of its trips leave, or the first by id.</summary>
    public static int Busiest(Network network, IEnumerable<KeyValuePair<int, int>> departuresByStation) =>
        departuresByStation
            .OrderByDescending(station => station.Value)
            .ThenBy(station => network.Stations[station.Key].Id, StringComparer.Ordinal)
            .First()
            .Key;

    /// <summary>Of two successive gaps. Null if they do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double? Step(int before, int after) =>
        Math.Max(before, after) is > 0 and <= LongestHeadway ? 2.0 * Math.Abs(after - before) / (after + before) : null;
}
