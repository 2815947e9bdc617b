namespace RailGrid.Core;

/// <summary>Two trips that are one train on some of their runs.</summary>
internal sealed record CoupledPair(Trip One, Trip Other, StopRun[] Shared);

/// <summary>
/// The trips of a day that run coupled. In each train one portion leads: it holds the track, and its running is paid
/// for. The others are carried.
/// </summary>
internal sealed class Couplings
{
    public static readonly Couplings None = new([]);

    /// <summary>By name, since duties that were read from a file have copies of the trips.</summary>
    private readonly Dictionary<string, List<(StopRun StopRun, bool IsCarried)>> ofTrip = [];

    public Couplings(IReadOnlyList<CoupledPair> pairs)
    {
        Pairs = pairs;
        var portions =
            from pair in pairs
            from run in pair.Shared
            from trip in new[] { pair.One, pair.Other }
            group trip by run;
        foreach (var train in portions)
        {
            var leadFirst = train
                .Distinct()
                .OrderBy(trip => trip.Line, StringComparer.Ordinal)
                .ThenBy(trip => trip.Name, StringComparer.Ordinal);
            foreach (var (place, trip) in leadFirst.Index())
            {
                ofTrip.TryAdd(trip.Name, []);
                ofTrip[trip.Name].Add((train.Key, place > 0));
            }
        }
    }

    public IReadOnlyList<CoupledPair> Pairs { get; }

    /// <summary>The runs on which a trip is coupled to any other.</summary>
    public IEnumerable<StopRun> Coupled(Trip trip) =>
        ofTrip.GetValueOrDefault(trip.Name)?.Select(own => own.StopRun) ?? [];

    /// <summary>From one time to another, between two of its stops.</summary>
    public bool IsCarried(Trip trip, int from, int until) =>
        ofTrip.Count > 0 && ofTrip.TryGetValue(trip.Name, out var runs) && Carries(runs, from, until);

    private static bool Carries(List<(StopRun StopRun, bool IsCarried)> runs, int from, int until) =>
        runs.Exists(own => own.IsCarried && own.StopRun.Departure <= from && until <= own.StopRun.Arrival);
}
