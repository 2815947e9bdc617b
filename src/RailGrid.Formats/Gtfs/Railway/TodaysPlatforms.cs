using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>platforms.csv</c> and <c>usual_platforms.csv</c>: the stations whose stops all have a <c>platform_code</c>, if
/// today's trains fit them.
/// </summary>
internal sealed class TodaysPlatforms
{
    private readonly Network network;
    private readonly List<(LineWay Way, int Station, string Platform)> uses;

    /// <summary>By station.</summary>
    private readonly SortedDictionary<int, (int Platforms, int Sidings)> stations = [];
    private readonly List<int> misfits;

    public TodaysPlatforms(
        Network network,
        Trip[] timetable,
        Dictionary<string, FeedRun> runs,
        TodaysTrainsets trainsets
    )
    {
        this.network = network;
        var calls = timetable.SelectMany(
            trip => runs[trip.Name].StopsCalledAt(),
            (trip, own) => (Way: LineWay.Of(trip), own.Call.Station, own.Stop)
        );
        var coded = calls
            .CountBy(call => call)
            .GroupBy(call => call.Key.Station)
            .Where(station => station.All(call => call.Key.Stop.PlatformCode is not null))
            .ToList();
        uses = [];
        foreach (var station in coded)
        {
            // Two halls of one station may each have a platform 1.
            var stops = station.Select(call => call.Key.Stop).Distinct().ToList();
            var areCodesDistinct = stops.DistinctBy(stop => stop.PlatformCode).Count() == stops.Count;
            uses.AddRange(
                station
                    .OrderByDescending(call => call.Value)
                    .Select(call =>
                        (call.Key.Way, station.Key, areCodesDistinct ? call.Key.Stop.PlatformCode! : call.Key.Stop.Id)
                    )
            );
            stations[station.Key] = (stops.Count, 0);
        }

        foreach (var station in Overfull(trainsets))
            stations[station] = stations[station] with { Sidings = trainsets.RoomAt(station) };
        misfits = Overfull(trainsets);
        misfits.ForEach(station => stations.Remove(station));
    }

    /// <summary>The most trainsets that can stand at a station. Null if that is not known.</summary>
    public int? RoomAt(int station) => stations.TryGetValue(station, out var own) ? own.Platforms + own.Sidings : null;

    public IEnumerable<Sheet> Sheets()
    {
        if (stations.Count == 0)
            yield break;
        yield return Sheet();
        var rows =
            from use in uses
            where stations.ContainsKey(use.Station) && network.Find(use.Way.Line, use.Way.Direction) is not null
            select new object?[] { use.Way.Line, use.Way.Direction, network.Stations[use.Station].Id, use.Platform };
        yield return new Sheet(UsualPlatforms.Shape.File, UsualPlatforms.Shape.Header, rows);
    }

    public IEnumerable<string> Notes()
    {
        string Named(IEnumerable<int> some) => Names.Some(some.Select(station => network.Stations[station].Name));
        var withSidings = stations.Keys.Where(station => stations[station].Sidings > 0).ToList();
        if (stations.Count > 0)
        {
            yield return $"Plans keep to the feed's platforms at {stations.Count:N0} stations. "
                + (
                    withSidings.Count > 0
                        ? $"Today's trainsets need sidings too at {Named(withSidings)}: put in the real ones."
                        : "Add any that no train uses today."
                );
        }
        if (misfits.Count > 0)
        {
            yield return $"Today has more trains at once than the feed has platforms at {Named(misfits)}, "
                + $"so there is no limit there. Add the real number to {Platforms.Shape.File}.";
        }
    }

    private Sheet Sheet() =>
        new(
            Platforms.Shape.File,
            Platforms.Shape.Header,
            [
                .. stations.Select(
                    object?[] (own) => [network.Stations[own.Key].Id, own.Value.Platforms, own.Value.Sidings]
                ),
            ]
        );

    /// <summary>By the checker's own rule, on every day.</summary>
    private List<int> Overfull(TodaysTrainsets trainsets)
    {
        if (stations.Count == 0)
            return [];

        var settings = Settings.Defaults.With(ScenarioSettings.Turnaround, trainsets.Turnaround);
        var scenario = new Scenario(
            settings,
            network,
            Demand.EveryDay([]),
            [],
            new Dictionary<string, Table> { [Platforms.Shape.File] = Sheet().ToTable() }
        );
        var checker = new TimetableChecker(new PlatformRule(scenario, countsNights: true));
        var faults = trainsets
            .Circulations.SelectMany(day => checker.Check(day.AsOperation(network)))
            .Select(violation => violation.Where)
            .ToHashSet();
        return
        [
            .. scenario
                .Operating.Platforms.All.Where(station => faults.Contains(station.Where))
                .Select(station => station.Station),
        ];
    }
}
