using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Gives a week's trips their trainsets, by the scenario's turnarounds, fleets and stabling.</summary>
internal sealed class WeekTrainsets
{
    private readonly Scenario[] days;
    private readonly WeekHeadways headways;

    /// <summary>The ends of a train's way, if no line of the plan leads back between them.</summary>
    private readonly Section? oneWay;
    private readonly bool assumesStabling;

    public WeekTrainsets(Scenario scenario, LinePlan plan)
    {
        headways = new WeekHeadways(scenario);
        TableShape[] kept = [Stabling.Shape, FleetReader.Shape, PassingPlaces.Shape, Platforms.Shape];
        var tables = scenario
            .Tables.Where(table => Array.Exists(kept, shape => shape.File == table.Key))
            .ToDictionary();

        // The line plan's lines list every station, so an empty run over them meets the trains that it really would.
        var names = plan.Trains.Select(train => train.Line.Line).ToHashSet();
        var network = scenario.Network;
        var lines = Array.FindAll(network.Patterns, pattern => names.Contains(pattern.Line));
        if (!tables.ContainsKey(FleetReader.Shape.File))
            network = new Network(network.Stations, lines, transfers: []);

        var track = new TrackGraph(lines);
        var ways = plan.Trains.Select(train => new Section(train.Way[0].Station, train.Way[^1].Station)).Distinct();
        oneWay = ways.Cast<Section?>().FirstOrDefault(way => !track.Reach(way!.Value.To).Contains(way.Value.From));
        assumesStabling = tables.TryAdd(Stabling.Shape.File, AtEveryTerminus(network, plan));
        Operated = scenario with
        {
            Settings = scenario.Settings.Without(WhatIfSettings.SingleLineFrom, WhatIfSettings.SingleLineTo),
            Network = network,
            Tables = tables,
            Timetable = [],
        };
        days = Array.ConvertAll(Week.Each, Operated.OnDay);
    }

    /// <summary>The scenario as trainsets know it: the line plan's lines, and some stabling.</summary>
    public Scenario Operated { get; }

    public bool CanClose => oneWay is null;

    /// <summary>What was assumed. Null if nothing was.</summary>
    public string? Note
    {
        get
        {
            if (oneWay is { } way)
            {
                return $"No line leads back from {days[0].Network.Describe(new Section(way.To, way.From))}, so the "
                    + "week cannot close. Each day has trainsets of its own, and the busiest day's are counted.";
            }
            return assumesStabling
                ? "No stabling is given, so any number of trainsets may stand at each terminus."
                : null;
        }
    }

    public WeekCirculation Of(Trip[] trips)
    {
        var each = ByDay(trips);
        if (oneWay is not null || each.Count == 0)
            return DayByDay(each);
        var week = new WeekOfDays(each)
        {
            Headways = headways.Longest,
            Track = Track(),
            KeepsTripNames = true,
        };
        return week.Circulate();
    }

    /// <summary>For today's timetable, whose empty runs are excused from conflicts: its busiest day's.</summary>
    public int Excused(Trip[] trips)
    {
        if (oneWay is not null)
            return Of(trips).Trainsets;
        return ByDay(trips)
            .DistinctBy(day => day.Trips)
            .Max(day => new Circulator(day.Day).Excused(day.Trips).Trainsets);
    }

    /// <summary>What is wrong with given duties, and with their empty runs on the track.</summary>
    public IEnumerable<Violation> Check(Trip[] trips, IReadOnlyList<Trip[]> duties)
    {
        Trip[] emptyRuns = [.. duties.SelectMany(duty => duty).Where(run => run.IsEmptyRun)];
        var names = emptyRuns.Select(run => run.Name).ToHashSet();
        var week = new Operation(Operated.Network, trips, Recurrence.Weekly) { EmptyRuns = emptyRuns };
        var conflicts = Track().Check(week);
        var ofDuties = new TimetableAudit(Operated, trips, duties).OfDutiesAlone();
        return conflicts.Where(conflict => names.Overlaps(conflict.Trips)).Concat(ofDuties);
    }

    /// <summary>The first train that finds no platform. Null if all do.</summary>
    public Violation? WithoutPlatform(WeekCirculation week)
    {
        var checker = new TimetableChecker(new PlatformRule(Operated, countsNights: true));
        var each = Week.Each.Select(day => NumberedDuty.On(day, week.Duties).AsOperation(Operated.Network));
        return each.SelectMany(checker.Check).FirstOrDefault();
    }

    /// <summary>Empty runs keep to the passing places only where those are listed.</summary>
    private TimetableChecker Track()
    {
        var places = Operated.Operating.PassingPlaces;
        return places.AreListed ? new(headways.Rule(), new OvertakingRule(places)) : new(headways.Rule());
    }

    private static Table AtEveryTerminus(Network network, LinePlan plan)
    {
        var shape = Stabling.Shape;
        var room = $"{plan.TrainDays}";
        var termini = plan.Trains.SelectMany(train => new[] { train.Way[0].Station, train.Way[^1].Station }).Distinct();
        return new Sheet(
            shape.File,
            shape.Required,
            termini.Select(object?[] (station) => [network.Stations[station].Id, room])
        ).ToTable();
    }

    private static WeekCirculation DayByDay(List<(Scenario Day, Trip[] Trips)> each)
    {
        var duties = new List<NumberedDuty>();
        var busiest = new Circulation([]);
        foreach (var (day, trips) in each)
        {
            var circulation = Circulation.Fewest(
                trips.Select(trip => trip with { Days = day.Day }),
                day.Network,
                day.Operating.Fleets
            );
            foreach (var runs in circulation.Duties)
                duties.Add(new NumberedDuty(duties.Count + 1, runs));
            if (circulation.Trainsets > busiest.Trainsets)
                busiest = circulation;
        }
        return new WeekCirculation(duties, new(busiest.Starting()), EmptyMinutes: 0, Faults: []);
    }

    /// <summary>Those that have trips. Days with the same trips share one array, and so their circulation.</summary>
    private List<(Scenario Day, Trip[] Trips)> ByDay(Trip[] trips)
    {
        var each = new List<(Scenario Day, Trip[] Trips)>();
        foreach (var day in days)
        {
            Trip[] own =
            [
                .. trips.Where(trip => trip.Days.Includes(day.Day)).Select(trip => trip with { Days = Days.All }),
            ];
            if (own.Length > 0)
                each.Add((day, each.Find(earlier => earlier.Trips.SequenceEqual(own)).Trips ?? own));
        }
        return each;
    }
}
