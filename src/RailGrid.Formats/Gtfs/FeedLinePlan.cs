using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What the week planner needs of a feed: lines that list every station, dwell ranges, passing tracks, and the line
/// plan.
/// </summary>
internal sealed class FeedLinePlan
{
    /// <summary>Seconds that a train may stand beyond the usual dwell.</summary>
    private const int ExtraDwell = 300;

    /// <summary>The seconds that a stop loses to braking and accelerating are fitted up to this, in steps.</summary>
    private const int LongestLoss = 240;
    private const int LossStep = 10;
    private readonly Periods periods;
    private readonly List<(Pattern Line, CorridorTimes Way)> ways = [];
    private readonly int accelerate;
    private readonly int brake;

    /// <param name="otherLines">The names of the scenario's other lines.</param>
    public FeedLinePlan(
        List<FeedRun> runs,
        Station[] stations,
        IEnumerable<string> otherLines,
        Settings given,
        Action<Phrase> note
    )
    {
        periods = PeriodsOf(runs, given);
        var usable = Usable(runs, note);
        var corridors = FeedCorridor.Find(usable, stations).ConvertAll(corridor => WaysOf(corridor, stations));
        var loss = FittedLoss([.. corridors.SelectMany(both => both)]);
        int GivenOrHalfTheLoss(Setting<int> setting) => given.Has(setting) ? given.Get(setting) : loss / 2;
        accelerate = GivenOrHalfTheLoss(WeekSettings.Accelerate);
        brake = GivenOrHalfTheLoss(WeekSettings.Brake);

        var taken = new HashSet<string>(otherLines, StringComparer.OrdinalIgnoreCase);
        foreach (var both in corridors)
        {
            var name = LineNaming.Claim("Corridor", taken);
            ways.AddRange(both.Select(way => (way.ToPattern(name, accelerate + brake), way)));
        }
        Stations = WithDwellsAndPassingTracks(stations, usable);

        var trains = new LinePlanSheet(periods, Stations);
        foreach (var (line, way) in ways)
            trains.Add(line, way.Runs);
        Sheet = trains.ToSheet(PlannerTables.LinePlan(given).File);
        var names = ways.Select(way => way.Line.Line).Distinct();
        note($"{Sheet.File} has {trains.Counts()} trains, on {Names.Some(names)}.");
        note(
            $"Its running times are fitted. Trains may dwell {ExtraDwell} s over the usual, "
                + "and overtake only where they do today: see stations.csv."
        );
    }

    public Station[] Stations { get; }

    public Sheet Sheet { get; }

    /// <summary>Each with the route that runs on it most.</summary>
    public IEnumerable<RoutedPattern> Lines =>
        ways.Select(way => new RoutedPattern(way.Line, BusiestRoute(way.Way.Runs)));

    public void Describe(SettingsText text, ServiceLimits limits)
    {
        text.Set(ScenarioSettings.Start, Clock.Short(periods.Start), "the line plan's periods count from here");
        text.Set(ScenarioSettings.End, Clock.Short(periods.End));
        text.Set(WeekSettings.Period, periods.Length, "as in the line plan");
        var headway = Math.Clamp(limits.SafetyHeadway, 1, periods.Length);
        text.Set(WeekSettings.DepartureHeadway, headway, "the safety headway: put in the signalling's");
        text.Set(WeekSettings.ArrivalHeadway, headway);
        text.Set(WeekSettings.Accelerate, accelerate, "fitted to what today's trains save by passing a station");
        text.Set(WeekSettings.Brake, brake);
        text.Set(
            WeekSettings.MandatorySlots,
            new JsonArray(),
            "such as [\"08:00\"], for trains that the line plan marks mandatory"
        );
    }

    /// <summary>
    /// Unless they are given, from the hour of the first departure to the end of the last one's period.
    /// </summary>
    private static Periods PeriodsOf(List<FeedRun> runs, Settings given)
    {
        var length = given.Get(WeekSettings.Period);
        var firstHour = runs.Min(run => run.Stops[0].Departure) / Clock.Hour;
        var start = given.Get(ScenarioSettings.Start) ?? firstHour * Clock.Hour;
        var lastDeparture = Math.Max(start, runs.Max(run => run.Stops[0].Departure));
        var count = (lastDeparture - start) / length + 1;
        var end = given.Get(ScenarioSettings.End) ?? Math.Min(Clock.Latest, start + count * length);
        return new Periods(start, end, length);
    }

    private static List<CorridorTimes> WaysOf(FeedCorridor corridor, Station[] stations)
    {
        var directions = corridor.Runs.Select(run => run.Direction).Distinct().Order();
        return [.. directions.Select(direction => new CorridorTimes(corridor, direction, stations))];
    }

    private static int FittedLoss(List<CorridorTimes> ways)
    {
        var losses = Enumerable.Range(0, LongestLoss / LossStep + 1).Select(steps => steps * LossStep);
        return losses.MinBy(loss => ways.Sum(way => way.Error(loss)));
    }

    private static FeedRoute BusiestRoute(List<FeedRun> runs) =>
        runs.CountBy(run => run.Source.Route).MaxBy(route => route.Value).Key;

    private List<FeedRun> Usable(List<FeedRun> runs, Action<Phrase> note)
    {
        bool LeavesInPeriod(FeedRun run) =>
            run.Stops[0].Departure >= periods.Start && run.Stops[0].Departure < periods.End;
        bool StopsTwice(FeedRun run) => run.Stops.DistinctBy(stop => stop.Station).Count() < run.Stops.Length;
        const string Unusable = "leave outside the period or stop at a station twice";

        var usable = runs.FindAll(run => LeavesInPeriod(run) && !StopsTwice(run));
        if (usable.Count == 0)
        {
            throw new InputException(
                FeedOption.LinePlan.Where,
                $"all trips {Unusable}",
                $"Widen {ScenarioSettings.Start.Named} and {ScenarioSettings.End.Named}, or choose other routes"
            );
        }
        if (usable.Count < runs.Count)
            note($"{runs.Count - usable.Count:N0} trips {Unusable}, and are not in the line plan.");
        return usable;
    }

    private Station[] WithDwellsAndPassingTracks(Station[] stations, List<FeedRun> runs)
    {
        var intermediateStops = runs.SelectMany(run => run.Stops[1..^1]);
        var dwells = intermediateStops.ToLookup(stop => stop.Station, stop => stop.Departure - stop.Arrival);
        var passing = ways.SelectMany(way => way.Way.PassingTracks()).ToHashSet();
        Station Described(Station station, int index)
        {
            var usual = dwells[index].Median();
            var longest = dwells[index].Quantile(1) ?? 0;
            return station with
            {
                MinDwell = usual,
                MaxDwell = Math.Max(usual + ExtraDwell, longest),
                Overtaking = passing.Contains(index),
            };
        }
        return [.. stations.Select(Described)];
    }
}
