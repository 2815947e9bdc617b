using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>portions.csv</c>: where two of today's trips have the same platforms and times over a trunk, and are coupled or
/// divided at its ends.
/// </summary>
internal sealed class TodaysPortions
{
    /// <summary>It takes this long to couple or divide, or for the first portion to get clear.</summary>
    private const int CouplingTime = 90;

    /// <summary>
    /// This share of the thinner line's trips shows that it is by design: even over one section, or from a terminus
    /// with short stands.
    /// </summary>
    private const double RegularShare = 0.3;

    private readonly Network network;
    private readonly Dictionary<string, FeedRun> runs;

    public TodaysPortions(Network network, Trip[] timetable, Dictionary<string, FeedRun> runs)
    {
        this.network = network;
        this.runs = runs;
        var tripsOf = timetable.CountBy(trip => trip.Line).ToDictionary();
        bool IsByDesign(IGrouping<(string Line, string WithLine, Section Ends), CoupledPair> alike) =>
            alike.Count(pair => pair.Shared.Length > 1 && HasTimeToCouple(pair)) > 1
            || alike.Count(pair => HasTimeToCouple(pair) || EndsOf(pair).Any(end => end.IsTerminus))
                >= Math.Max(2, RegularShare * Math.Min(tripsOf[alike.Key.Line], tripsOf[alike.Key.WithLine]));

        Portions = new Portions([
            .. from pair in Pairs(timetable)
            group pair by (
                Line: pair.One.Line,
                WithLine: pair.Other.Line,
                Ends: new Section(pair.Shared[0].From, pair.Shared[^1].To).EitherWay()
            ) into alike
            where IsByDesign(alike)
            let stations = network.StationsBetween(alike.Key.Ends.From, alike.Key.Ends.To, alike.Key.Line)
            let theirs = network.StationsBetween(alike.Key.Ends.From, alike.Key.Ends.To, alike.Key.WithLine)
            where stations is not null && theirs is not null && stations.ToHashSet().SetEquals(theirs)
            select new Portion(alike.Key.Line, alike.Key.WithLine, stations),
        ]);
    }

    public Portions Portions { get; }

    public IEnumerable<Sheet> Sheets()
    {
        object?[] Row(Portion own) =>
            [own.Line, own.WithLine, network.Stations[own.Stations[0]].Id, network.Stations[own.Stations[^1]].Id];
        return Portions.All.Count == 0
            ? []
            : [new Sheet(Portions.Shape.File, Portions.Shape.Header, Portions.All.Select(Row))];
    }

    public IEnumerable<string> Notes()
    {
        string Describe(Portion own) =>
            $"{own.Line} with {own.WithLine} from {network.Describe(new(own.Stations[0], own.Stations[^1]))}";
        if (Portions.All.Count > 0)
        {
            yield return "Trips with the same times run coupled, as one train with two trainsets: "
                + $"{Names.Some(Portions.All.Select(Describe), 4)}. "
                + $"If they are two trains side by side, remove the row from {Portions.Shape.File}, "
                + $"and name a second track in {Pattern.File}.";
        }
    }

    private static bool HasTimeToCouple(CoupledPair pair) =>
        EndsOf(pair).All(end => end.IsTerminus || end.LongestStand >= CouplingTime);

    /// <summary>Where the two come together and where they part.</summary>
    private static IEnumerable<(bool IsTerminus, int LongestStand)> EndsOf(CoupledPair pair)
    {
        Trip[] both = [pair.One, pair.Other];
        var first = pair.Shared[0];
        var last = pair.Shared[^1];
        int Stand(Predicate<Call> isThere) =>
            both.Select(trip => Array.Find(trip.Calls, isThere)).Max(call => call.Departure - call.Arrival);
        yield return (
            both.All(trip => trip.Origin.Departure == first.Departure),
            Stand(call => (call.Station, call.Departure) == (first.From, first.Departure))
        );
        yield return (
            both.All(trip => trip.Destination.Arrival == last.Arrival),
            Stand(call => (call.Station, call.Arrival) == (last.To, last.Arrival))
        );
    }

    private IEnumerable<CoupledPair> Pairs(Trip[] timetable)
    {
        var byLine = timetable.OrderBy(trip => trip.Line, StringComparer.Ordinal);
        var together = byLine
            .SelectMany(StopRun.Of, (trip, run) => (trip, run))
            .GroupBy(own => own.run, own => own.trip);
        var pairs =
            from alike in together
            where alike.Skip(1).Any()
            from one in alike.Index()
            from other in alike.Skip(one.Index + 1)
            where (one.Item.Days & other.Days) != 0
            group alike.Key by (One: one.Item, Other: other);
        return pairs
            .Select(pair => new CoupledPair(pair.Key.One, pair.Key.Other, [.. pair.OrderBy(run => run.Departure)]))
            .Where(KeepTogether);
    }

    /// <summary>Without a break, and at the same platforms. They must also have some way of their own.</summary>
    private bool KeepTogether(CoupledPair pair)
    {
        IEnumerable<FeedStop> PlatformsOf(Trip trip) =>
            runs[trip.Name]
                .StopsCalledAt()
                .Where(own =>
                    Array.Exists(pair.Shared, run =>
                        run.Departure == own.Call.Departure || run.Arrival == own.Call.Arrival
                    )
                )
                .Select(own => own.Stop);
        return pair.Shared.Zip(pair.Shared.Skip(1)).All(next => next.First.To == next.Second.From)
            && !EndsOf(pair).All(end => end.IsTerminus)
            && PlatformsOf(pair.One).SequenceEqual(PlatformsOf(pair.Other));
    }
}
