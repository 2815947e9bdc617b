using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>passing_places.csv</c>, from where today's trains change order; and the sections that may be single track, since
/// opposite trains never meet there.
/// </summary>
internal sealed class TodaysPassingPlaces
{
    public const string Suggestions = "suggested_single_track.csv";

    /// <summary>
    /// Passing times are estimates, so trains that swap places between stations this often do so at the nearer one.
    /// </summary>
    private const int FewestSwaps = 3;

    /// <summary>Never to meet says nothing of trains that would meet less often than this by chance.</summary>
    private const double FewestChanceMeetings = 3;

    private readonly Network network;
    private readonly Occupation occupation;
    private readonly SortedSet<int> passing;
    private readonly List<int> crossing;
    private readonly List<Section> suggested;

    /// <param name="day">The busiest.</param>
    public TodaysPassingPlaces(Network network, Trip[] timetable, Trip[] day)
    {
        this.network = network;
        var week = new Operation(network, timetable, Recurrence.Weekly);
        occupation = week.Occupation;
        var atStations = new OvertakingRule(new PassingPlaces(network))
            .Check(week)
            .Select(violation => violation.Section!.Value.From);
        var swaps = occupation
            .Successive()
            .Where(pair => pair.ExitGap < 0)
            .DistinctBy(pair => (pair.First.Trip.Name, pair.Second.Trip.Name));
        var nearer = swaps.CountBy(pair =>
            pair.EntryGap < -pair.ExitGap ? pair.First.Section.From : pair.First.Section.To
        );
        passing =
        [
            .. atStations,
            .. nearer.Where(station => station.Value >= FewestSwaps).Select(station => station.Key),
        ];

        var sections = network.Track.Sections.ToList();
        var unmet = sections.Where(section => !Meet(section, halts: [])).ToHashSet();
        var around = sections
            .SelectMany(section => new[] { (Station: section.From, section), (Station: section.To, section) })
            .GroupBy(own => own.Station, own => own.section);
        crossing =
        [
            .. around
                .Where(own =>
                    own.Count() > 1 && own.All(unmet.Contains) && own.Any(section => Meet(section, [own.Key]))
                )
                .Select(own => own.Key)
                .Except(passing)
                .Order(),
        ];

        var trains = day.SelectMany(network.Track.PassagesOf).ToLookup(passage => passage.Section);
        suggested = sections.FindAll(section =>
            unmet.Contains(section)
            && ChanceMeetings([.. trains[section]], [.. trains[new(section.To, section.From)]]) >= FewestChanceMeetings
        );
    }

    public IEnumerable<Sheet> Sheets()
    {
        var shape = PassingPlaces.Shape;
        var header = crossing.Count > 0 ? shape.Header : shape.Required;
        object?[] Row(int station) =>
            new object?[] { network.Stations[station].Id, passing.Contains(station) ? 0 : 1 }[..header.Length];
        yield return new Sheet(shape.File, header, passing.Concat(crossing).Select(Row));
        if (suggested.Count > 0)
        {
            yield return new Sheet(
                Suggestions,
                SingleTrack.Shape.Required,
                suggested.Select(
                    object?[] (section) => [network.Stations[section.From].Id, network.Stations[section.To].Id]
                )
            );
        }
    }

    public IEnumerable<string> Notes()
    {
        var where =
            passing.Count == 0
                ? "Today no train passes another at a station, so no plan's does"
                : "Today's trains pass each other at "
                    + $"{Names.Some(passing.Select(station => network.Stations[station].Name))}, "
                    + "and a plan's do nowhere else";
        yield return $"{where}. Add any other loops to {PassingPlaces.Shape.File}.";
        if (suggested.Count > 0)
        {
            yield return $"Opposite trains never meet from {Names.Some(suggested.Select(network.Describe), 4)}, "
                + "which may be single track. "
                + $"It is not switched on: copy the rows that are from {Suggestions} to {SingleTrack.Shape.File}.";
        }
    }

    private static double ChanceMeetings(Passage[] up, Passage[] down)
    {
        if (up.Length == 0 || down.Length == 0)
            return 0;
        Passage[] all = [.. up, .. down];
        var hours = all.Max(train => train.Leaves) - all.Min(train => train.Enters);
        return 2.0 * up.Length * down.Length * all.Average(train => train.Leaves - train.Enters) / Math.Max(1, hours);
    }

    private bool Meet(Section section, int[] halts) =>
        occupation
            .BothWays(new SingleSection(section, default, Margin: 0, halts, new(Suggestions)))
            .Any(pair => pair.First.Section != pair.Second.Section);
}
