using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What today's trains show of the railway: which are one train, which tracks they take, and where they pass.
/// </summary>
internal sealed class ImportedRailway
{
    private readonly Station[] stations;
    private readonly Trip[] timetable;
    private readonly Trip[] day;
    private readonly TodaysThroughTrains throughTrains;
    private readonly TodaysPortions portions;

    /// <param name="seated">As for <see cref="TodaysThroughTrains"/>.</param>
    public ImportedRailway(
        Station[] stations,
        List<FoundLine> lines,
        Trip[] timetable,
        Dictionary<string, FeedRun> runs,
        Dictionary<(string From, string To), bool> seated
    )
    {
        this.stations = stations;
        this.timetable = timetable;
        var busiest = ServiceLimits.BusiestDay(timetable);
        day = Array.FindAll(timetable, trip => trip.Days.Includes(busiest));
        var bare = new Network(stations, PatternsOf(lines), []) { ExpressesShareTrack = true };
        throughTrains = new TodaysThroughTrains(bare, timetable, runs, seated);
        portions = new TodaysPortions(bare, timetable, runs);
    }

    /// <summary>Every file that it may write.</summary>
    public static IEnumerable<string> Files =>
        new[] { ThroughReader.Shape, Portions.Shape, PassingPlaces.Shape, Platforms.Shape, UsualPlatforms.Shape }
            .Select(shape => shape.File)
            .Append(TodaysPassingPlaces.Suggestions);

    /// <summary>The lines, with a name for each track that is not a section's first.</summary>
    /// <param name="corridors">A line plan's lines, which list every station.</param>
    public List<FoundLine> WithTracks(List<FoundLine> lines, IEnumerable<Pattern> corridors, Action<Phrase> note)
    {
        lines = SeparateTracks.Name(
            lines,
            new Network(stations, PatternsOf(lines), []) { Portions = portions.Portions },
            day,
            note
        );
        return ExpressTracks.Name(lines, NetworkOf(stations, [.. PatternsOf(lines), .. corridors], []), day, note);
    }

    public Network NetworkOf(Station[] described, Pattern[] patterns, Transfer[] transfers) =>
        new(described, patterns, transfers)
        {
            Through = throughTrains.Through,
            Portions = portions.Portions,
            ExpressesShareTrack = true,
        };

    public (List<Sheet> Sheets, List<Phrase> Notes) Describe(Network network)
    {
        var places = new TodaysPassingPlaces(network, timetable, day);
        return (
            [.. throughTrains.Sheets(), .. portions.Sheets(), .. places.Sheets()],
            [.. throughTrains.Notes(day), .. portions.Notes(), .. places.Notes()]
        );
    }

    private static Pattern[] PatternsOf(List<FoundLine> lines) => [.. lines.SelectMany(line => line.Patterns)];
}
