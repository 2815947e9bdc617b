using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A change from one bundle's trains to another's, each at one of its places.</summary>
internal readonly record struct ChangeWay(Bundle Feeder, int FeederPlace, Bundle Onward, int OnwardPlace, int Walk)
{
    /// <summary>Passengers stay aboard as their train begins another lap of a ring.</summary>
    public bool IsSeated => Walk == 0;
}

/// <summary>One ride of some passengers who travel alike.</summary>
/// <param name="Ready">When the one who was followed could board, on the bundle's clock.</param>
/// <param name="Others">When the others can, in seconds before and after that.</param>
/// <param name="Wait">Of the one who was followed. Null if they are stranded.</param>
/// <param name="IsLastChance">No later journey is left, so those who come after the last train do lose out.</param>
internal readonly record struct Leg(
    BundleRide Ride,
    double Passengers,
    int Ready,
    TimeRange Others,
    int? Wait,
    bool IsLastChance
)
{
    /// <summary>The one that the passenger who was followed takes.</summary>
    public required Train Train { get; init; }

    /// <summary>Null for the first ride.</summary>
    public ChangeWay? Change { get; init; }

    /// <summary>When they would arrive to change, had they not waited for the train that brings them.</summary>
    public int Due { get; init; }
}

/// <summary>
/// Follows an even sample of a day's passengers through a timetable, by the judge's own choices of where to board and
/// where to change.
/// </summary>
internal sealed class JourneyTracer
{
    /// <summary>With this many for each hop, every change that matters is met often enough to be weighed.</summary>
    private const int SamplesAHop = 2;

    private const int FewestSamples = 60_000;

    /// <summary>
    /// A sample stands for those of its pair within this long of it at most, whose route may be its own.
    /// </summary>
    private const int WidestReach = 30 * Clock.Minute;

    public const double GoldenRatio = 0.6180339887498949;

    private readonly DayRules rules;
    private readonly DemandDay day;

    /// <summary>By trip: its train, and how many stops of that come before its first.</summary>
    private readonly (Train Train, int Stops)[] trains;
    private readonly Trip[] trips;
    private readonly Hop[] hops;
    private readonly JourneyChoices choices;

    private readonly List<Leg> legs = [];
    private double fraction;

    /// <param name="trains">Those with passengers, and the trips of each in turn.</param>
    public JourneyTracer(DayRules rules, DemandDay day, List<Train> trains, Trip[] trips, Hop[] hops)
    {
        this.rules = rules;
        this.day = day;
        this.trains =
        [
            .. trains.SelectMany(
                train => train.Course.Legs,
                (train, leg) => (train, train.Course.StopCalls.Count(call => call < leg.First))
            ),
        ];
        this.trips = trips;
        this.hops = hops;
        var model = day.Model;
        choices = new JourneyChoices(model.Network, trips, hops, model.Rates.Destinations, model.Rules.ChangeCost);
    }

    public List<Leg> Trace()
    {
        var each = day.Model.Rates.Passengers / Math.Max(FewestSamples, SamplesAHop * hops.Length);
        var owed = each / 2;
        foreach (var flow in day.Flows)
        {
            if (flow.Passengers >= each)
            {
                Sample(flow, (int)Math.Round(flow.Passengers / each), flow.Passengers);
                continue;
            }

            // Thin flows take turns to stand for each other.
            owed += flow.Passengers;
            if (owed < each)
                continue;
            owed -= each;
            Sample(flow, 1, each);
        }

        return legs;
    }

    /// <summary>Of one passenger. It is empty if no journey leads there.</summary>
    public List<Leg> JourneyOf(Flow flow, int time)
    {
        var journey = new List<Leg>();
        Follow(flow, day.Model.Rates.LaneOf[flow.Destination], time, default, passengers: 1, journey);
        return journey;
    }

    /// <summary>Of all the passengers, as the judge loads them.</summary>
    public JourneyChanges ChangesFrom(JourneyTable today)
    {
        var loading = day.Model.Load(hops, choices, day.Model.AccommodationOf(trips));
        return new JourneyChanges(today, day.Model.Journeys(choices, loading, today));
    }

    /// <summary>Among those of its train.</summary>
    private int StopOf(int hop) => trains[hops[hop].Trip].Stops + hops[hop].Index;

    private void Sample(Flow flow, int wanted, double passengers)
    {
        var seconds = flow.End - flow.Start;
        var samples = Math.Clamp(seconds / (Clock.Minute / 4), 1, wanted);
        var lane = day.Model.Rates.LaneOf[flow.Destination];
        for (var sample = 0; sample < samples; sample++)
        {
            fraction = (fraction + GoldenRatio) % 1;
            var from = flow.Start + (int)((long)seconds * sample / samples);
            var until = flow.Start + (int)((long)seconds * (sample + 1) / samples);
            var time = from + (int)(fraction * (until - from));
            var others = new TimeRange(Math.Max(-WidestReach, from - time), Math.Min(WidestReach, until - time));
            Follow(flow, lane, time, others, passengers / samples, legs);
        }
    }

    /// <summary>
    /// Those who come too late are taken along the last journey, so that a later one is worth something.
    /// </summary>
    private void Follow(Flow flow, int lane, int time, TimeRange others, double passengers, List<Leg> into)
    {
        var taken = choices.FirstWanted(flow.Origin, time, lane);
        var isLastChance = choices.FirstWanted(flow.Origin, time + 2 * WidestReach, lane) is null;

        if ((taken ?? choices.LastWanted(flow.Origin, lane)) is not { } first)
            return;
        var tooLate = Math.Max(0, time - hops[first].Departure);
        var ready = time;
        Leg? before = null;
        while (true)
        {
            var train = trains[hops[first].Trip].Train;
            var last = first;
            while (
                choices.StayAboard(last, flow.Destination, lane)
                && trains[hops[choices.Following(last)].Trip].Train == train
            )
            {
                last = choices.Following(last);
            }

            var boards = train.Course.StopCalls[StopOf(first)];
            var ride = rules.Bundles.Of(train.Course, boards, train.Course.StopCalls[StopOf(last) + 1]);
            var wait = hops[first].Departure - ready;
            var clock = train[Moment.Departure(boards + ride.Bundle.Middle - ride.From)] - wait;
            var leg = new Leg(ride, passengers, clock, others, taken is null ? null : wait, isLastChance)
            {
                Train = train,
            };
            if (before is { Change: { } way } feeder)
            {
                leg = leg with
                {
                    Change = way with { Onward = ride.Bundle, OnwardPlace = ride.From },
                    Due = feeder.Due,
                };
            }

            into.Add(leg);
            if (hops[last].Target == flow.Destination)
                return;
            var isSeated = choices.StayAboard(last, flow.Destination, lane);
            first = isSeated ? choices.Following(last) : choices.OnwardFor(last, lane);
            var walk = isSeated ? 0 : choices.Walk(last, first);
            before = leg with
            {
                Change = new ChangeWay(ride.Bundle, ride.To, ride.Bundle, 0, walk),
                Due = hops[last].Arrival - wait,
            };
            ready = hops[last].Arrival + walk + tooLate;
        }
    }
}
