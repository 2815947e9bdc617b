using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>through_running.csv</c>: where the feed says that passengers stay seated, or where a block's next trip soon goes
/// on without turning back.
/// </summary>
internal sealed class TodaysThroughTrains
{
    /// <summary>
    /// A train that usually stands longer than this has ended its journey, whatever its block does next.
    /// </summary>
    private const int LongestUsualStand = 5 * Clock.Minute;

    /// <summary>Of any one train of a block.</summary>
    private const int LongestStand = 15 * Clock.Minute;

    /// <summary>
    /// A link is known by its times alone. It is kept if this share of the trains that it then joins do go on.
    /// </summary>
    private const double LeastTrueShare = 0.75;

    private readonly Network network;
    private readonly Trip[] timetable;
    private readonly List<Pair> pairs;

    /// <param name="seated">By two trips of the feed: whether <c>transfers.txt</c> lets passengers stay aboard.</param>
    public TodaysThroughTrains(
        Network network,
        Trip[] timetable,
        Dictionary<string, FeedRun> runs,
        Dictionary<(string From, string To), bool> seated
    )
    {
        this.network = network;
        this.timetable = timetable;
        var tripsOf = timetable.ToLookup(trip => runs[trip.Name].Source.Id);
        var stated =
            from rule in seated
            where rule.Value
            from first in tripsOf[rule.Key.From]
            from second in tripsOf[rule.Key.To]
            where (first.Days & second.Days) != 0
            group new Pair(first, second, IsStated: true) by first into later
            select later.Where(pair => pair.Stand is >= 0 and <= Clock.Hour).MinBy(pair => pair.Stand);
        var byBlock = Week
            .Each.SelectMany(day => InBlocks(day, runs))
            .Distinct()
            .Where(pair =>
                seated.GetValueOrDefault((runs[pair.First.Name].Source.Id, runs[pair.Second.Name].Source.Id), true)
                && GoesStraightOn(pair)
            );
        pairs =
        [
            .. stated
                .OfType<Pair>()
                .Concat(byBlock)
                .Where(LiesOnItsLines)
                .DistinctBy(pair => (pair.First.Name, pair.Second.Name)),
        ];

        var links = pairs
            .GroupBy(pair =>
                (From: LineWay.Of(pair.First), pair.First.Destination.Station, To: LineWay.Of(pair.Second))
            )
            .Where(alike =>
                alike.Any(pair => pair.IsStated) || alike.Select(pair => pair.Stand).Median() <= LongestUsualStand
            )
            .Select(alike => new ThroughLink(
                alike.Key.From,
                alike.Key.Station,
                alike.Key.To,
                alike.Select(pair => pair.Stand).Median(),
                Math.Max(LongestUsualStand, LongestOf(alike))
            ))
            .ToList();
        Doubted = [.. Misleading(new ThroughRunning(links))];

        // A ring is closed by its last link, which is so the one where most of today's trains leave it.
        Through = new ThroughRunning(links.Except(Doubted).OrderBy(TrainsEndingAt));
    }

    public ThroughRunning Through { get; }

    private List<ThroughLink> Doubted { get; }

    public IEnumerable<Sheet> Sheets()
    {
        object?[] Row(ThroughLink link) =>
            [
                link.From.Line,
                link.From.Direction,
                network.Stations[link.Station].Id,
                link.To.Line,
                link.To.Direction,
                link.Stand,
                link.LongestStand,
            ];
        return Through.Links.Count == 0
            ? []
            : [new Sheet(ThroughReader.Shape.File, ThroughReader.Shape.Header, Through.Links.Select(Row))];
    }

    public IEnumerable<string> Notes(Trip[] day)
    {
        string Describe(ThroughLink link) => $"{link.From} as {link.To} at {network.Stations[link.Station].Name}";
        if (Through.Links.Count > 0)
        {
            yield return $"Trains go on as another trip {day.Length - Through.Join(day).Count:N0} times a day, "
                + $"with passengers seated: {Names.Some(Through.Links.Select(Describe), 4)}. "
                + $"If passengers must get off at one of these, remove its row from {ThroughReader.Shape.File}.";
        }
        if (Doubted.Count > 0)
        {
            yield return "A few trains go on as another trip, but most with such times do not: "
                + $"{Names.Some(Doubted.Select(Describe), 4)}. "
                + $"They are taken to end there. Add them to {ThroughReader.Shape.File} if they should not.";
        }
    }

    /// <summary>
    /// A feed that says which trains go on is believed, and the longer stands of its blocks are layovers.
    /// </summary>
    private static int LongestOf(IEnumerable<Pair> alike) => alike.MaxBy(pair => (pair.IsStated, pair.Stand))!.Stand;

    /// <summary>A block of frequencies is no trainset's.</summary>
    private IEnumerable<Pair> InBlocks(Days day, Dictionary<string, FeedRun> runs) =>
        from trip in timetable
        where trip.Days.Includes(day) && runs[trip.Name].Source is { Block: not null, Starts: null }
        orderby trip.Origin.Departure
        group trip by runs[trip.Name].Source.Block into block
        from pair in block.Zip(block.Skip(1), (first, second) => new Pair(first, second, IsStated: false))
        where pair.Stand is >= 0 and <= LongestStand
        select pair;

    /// <summary>It does not go back the way that it came.</summary>
    private bool GoesStraightOn(Pair pair)
    {
        var isOtherDirection = pair.First.Line == pair.Second.Line && pair.First.Direction != pair.Second.Direction;
        return !isOtherDirection
            && Behind(pair.First).All(station => station != network.Track.PassagesOf(pair.Second)[0].Section.To);
    }

    /// <summary>
    /// The stations of the latter half of a trip's way, any of which an express may reach first on the way back.
    /// </summary>
    private IEnumerable<int> Behind(Trip trip)
    {
        var passed = network.Track.PassagesOf(trip).ConvertAll(passage => passage.Section.From);
        return passed.Skip((passed.Count + 1) / 2).Append(passed[^1]);
    }

    private bool LiesOnItsLines(Pair pair)
    {
        var station = pair.First.Destination.Station;
        Pattern? LineOf(Trip trip) => network.Find(trip.Line, trip.Direction);
        return station == pair.Second.Origin.Station
            && LineOf(pair.First)?.Reaches(station) is true
            && LineOf(pair.Second)?.Leaves(station) is true;
    }

    private IEnumerable<ThroughLink> Misleading(ThroughRunning all)
    {
        var known = pairs.Select(pair => (pair.First.Name, pair.Second.Name)).ToHashSet();
        var joined =
            from day in Week.Each
            from train in all.Join(Array.FindAll(timetable, trip => trip.Days.Includes(day)))
            from pair in train.EachLeg().Zip(train.EachLeg().Skip(1))
            group known.Contains((pair.First.Name, pair.Second.Name)) by (
                LineWay.Of(pair.First),
                pair.First.Destination.Station,
                LineWay.Of(pair.Second)
            );
        var wrong = joined
            .Where(alike => alike.Count(isTrue => isTrue) < LeastTrueShare * alike.Count())
            .Select(alike => alike.Key)
            .ToHashSet();
        return all
            .Links.Where(link => wrong.Contains((link.From, link.Station, link.To)))
            .Select(link => link with { ClosesRing = false });
    }

    private int TrainsEndingAt(ThroughLink link)
    {
        bool Arrives(Trip trip) => LineWay.Of(trip) == link.From && trip.Destination.Station == link.Station;
        return timetable.Count(Arrives) - pairs.Select(pair => pair.First).Distinct().Count(Arrives);
    }

    private sealed record Pair(Trip First, Trip Second, bool IsStated)
    {
        public int Stand => Second.Origin.Departure - First.Destination.Arrival;
    }
}
