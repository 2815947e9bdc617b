using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Where today's trainsets spend the night, and how long they take to turn: from the feed's blocks if it has them, or
/// else from where the fewest sets that could work each day begin and end it.
/// </summary>
internal sealed class TodaysTrainsets
{
    private const int UsualTurnaround = 240;

    /// <summary>Blocks are believed if this share of the trips have one.</summary>
    private const double BlockShare = 0.9;

    /// <summary>
    /// A turnaround is what all but this share of today's get. Some feeds write none at all at some termini.
    /// </summary>
    private const double HurriedShare = 0.25;

    /// <summary>No driver changes ends in less.</summary>
    private const int ShortestTurnaround = 60;

    /// <summary>A depot has some spare road: a tenth more than today's sets, and one.</summary>
    private const int SetsPerSpare = 10;

    /// <summary>
    /// Shorter blocks only link through trains, and leave out the time that a set stands between them.
    /// </summary>
    private const int TripsOfADuty = 4;

    private readonly Network network;
    private readonly List<string[]> fleetLines;
    private readonly SortedDictionary<int, int> mostStanding = [];

    /// <param name="blocks">By trip name.</param>
    public TodaysTrainsets(
        Network network,
        Pattern[] patterns,
        Trip[] timetable,
        Dictionary<string, string> blocks,
        Settings given
    )
    {
        this.network = network;
        Trip[][] days = [.. Week.Each.Select(day => Array.FindAll(timetable, trip => trip.Days.Includes(day)))];
        var inBlocks = Array.ConvertAll(days, trips => InBlocks(trips, blocks));
        var layovers = inBlocks
            .SelectMany(day => day.Duties)
            .SelectMany(duty => Layovers(network.Through.Join(duty)))
            .ToList();
        HasBlocks = blocks.Count >= BlockShare * timetable.Length && layovers.Count > 0;
        var duties = inBlocks.SelectMany(day => day.Duties).ToList();
        if (blocks.Count >= timetable.Length && duties.Average(duty => duty.Count) >= TripsOfADuty)
            InService = inBlocks.Max(MostAtOnce);
        var shortest =
            Math.Clamp(layovers.Quantile(HurriedShare) ?? 0, ShortestTurnaround, 10 * Clock.Minute) / 10 * 10;
        Turnaround =
            given.Has(ScenarioSettings.Turnaround) ? given.Get(ScenarioSettings.Turnaround)
            : HasBlocks ? shortest
            : UsualTurnaround;

        fleetLines = Fleets.SharingTrack(patterns, network.Through, byTrackName: true);
        HasOwnFleets = fleetLines.Count > Fleets.SharingTrack(patterns, network.Through).Count;
        Fleet FleetOf(string[] lines) =>
            new(lines[0], Array.FindAll(patterns, pattern => lines.Contains(pattern.Line)), 0, Turnaround, 0, 0);
        var fleets = new Fleets([.. fleetLines.Select(FleetOf)]);
        var fewest = Array.ConvertAll(days, trips => Circulation.Fewest(trips, network, fleets));
        Circulations = fewest;
        foreach (var day in HasBlocks ? inBlocks : fewest)
            CountNights(day);
        Berths = Math.Max(given.Get(ScenarioSettings.TurnbackBerths), fewest.Max(day => CountStanding(day, fleets)));
    }

    public bool HasBlocks { get; }

    /// <summary>
    /// Some lines share a section but not its track, so that <c>fleets.csv</c> must keep their trainsets apart.
    /// </summary>
    public bool HasOwnFleets { get; }

    /// <summary>The most that are out at once on any day. Null unless the blocks give every trainset's day.</summary>
    public int? InService { get; }

    /// <summary>Each day's, with the fewest trainsets.</summary>
    public Circulation[] Circulations { get; }

    public int Turnaround { get; }

    public int Berths { get; }

    public int Places => mostStanding.Count;

    public int RoomAt(int station) =>
        mostStanding.TryGetValue(station, out var most) ? Math.Max(Berths, most + most / SetsPerSpare + 1) : Berths;

    public Sheet StablingSheet(TodaysPlatforms platforms)
    {
        object?[] Row(int station) =>
            [network.Stations[station].Id, Math.Min(RoomAt(station), platforms.RoomAt(station) ?? int.MaxValue)];
        return new Sheet(Stabling.Shape.File, Stabling.Shape.Header, mostStanding.Keys.Select(Row));
    }

    public Sheet FleetsSheet() =>
        new(
            FleetReader.Shape.File,
            FleetReader.Shape.Required,
            fleetLines.Select(object?[] (lines) => [lines[0], string.Join(' ', lines)])
        );

    private static Circulation InBlocks(Trip[] trips, Dictionary<string, string> blocks)
    {
        var duties = trips.Where(trip => blocks.ContainsKey(trip.Name)).GroupBy(trip => blocks[trip.Name]);
        return new Circulation([.. duties.Select(duty => duty.OrderBy(trip => trip.Origin.Departure).ToList())]);
    }

    private static int MostAtOnce(Circulation day)
    {
        var hours = day
            .Duties.Select(duty => new TimeRange(duty[0].Origin.Departure, duty[^1].Destination.Arrival - 1))
            .ToList();
        return hours.Max(own => (int?)hours.Count(other => other.Contains(own.From))) ?? 0;
    }

    private static IEnumerable<int> Layovers(IReadOnlyList<Trip> duty)
    {
        var turns = duty.Zip(duty.Skip(1)).Where(pair => pair.First.Destination.Station == pair.Second.Origin.Station);
        return turns
            .Select(pair => pair.Second.Origin.Departure - pair.First.Destination.Arrival)
            .Where(seconds => seconds >= 0);
    }

    private void CountNights(Circulation day)
    {
        foreach (
            var (station, trainsets) in day.Starting().Concat(day.Duties.CountBy(duty => duty[^1].Destination.Station))
        )
        {
            mostStanding[station] = Math.Max(trainsets, mostStanding.GetValueOrDefault(station));
        }
    }

    /// <summary>
    /// Widens each place to the most that stand there by day, a fleet at a time. Returns the most that turn at once
    /// anywhere else.
    /// </summary>
    private int CountStanding(Circulation day, Fleets fleets)
    {
        var peaks = day
            .Duties.GroupBy(duty => fleets.Of(duty[0]))
            .SelectMany(duties => Standing.Of(new Circulation([.. duties]).TrainByTrain(network.Through)));
        var elsewhere = 0;
        foreach (
            var (station, most) in peaks.AggregateBy(
                peak => peak.Key,
                0,
                (sum, peak) => sum + peak.Value.Max(step => step.Trainsets)
            )
        )
        {
            if (mostStanding.TryGetValue(station, out var known))
                mostStanding[station] = Math.Max(known, most);
            else
                elsewhere = Math.Max(elsewhere, HasBlocks ? Math.Min(most, MostTurning(day, station)) : most);
        }
        return elsewhere;
    }

    /// <summary>With blocks, a set that would stand longer than it takes to turn goes back to its depot.</summary>
    private int MostTurning(Circulation day, int station)
    {
        var arrivals = day
            .Duties.SelectMany(duty => duty)
            .Where(trip => trip.Destination.Station == station)
            .Select(trip => trip.Destination.Arrival)
            .ToList();
        return 1
            + arrivals
                .Select(time => arrivals.Count(other => other <= time && time < other + Turnaround))
                .DefaultIfEmpty()
                .Max();
    }
}
