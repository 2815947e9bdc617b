using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A line plan split into corridors, and the kinds of unit that time and score it.</summary>
internal sealed class WeekProblem : IProblem
{
    private const double BytesOfSharedTrack = 4000;
    private readonly Lazy<WaitingModel>[] waiting;

    /// <summary>By day.</summary>
    private readonly Lazy<PassengerModel>[] judges;

    public WeekProblem(Scenario scenario)
    {
        Scenario = scenario;
        WeekRequirements.RequireGrid(scenario);
        Plan = LinePlanReader.Read(scenario);
        Unplannable.RefuseThroughTrains(scenario, "week", Plan.Trains.Select(train => train.Line.Line));
        Unplannable.RefuseSingleTrack(
            scenario,
            "week",
            Plan.Trains.SelectMany(train =>
                train.Way.Zip(train.Way.Skip(1), (from, to) => new Section(from.Station, to.Station))
            )
        );
        WeekRequirements.RequirePassengers(scenario);
        WeekRequirements.RequireClearOfOwnRuns(scenario, Plan);

        Corridors = Corridor.Of(scenario, Plan);
        Today = TodaysWeek.Of(scenario, Plan);
        Trainsets = new WeekTrainsets(scenario, Plan);
        waiting = Array.ConvertAll(Corridors, own => new Lazy<WaitingModel>(() => new(scenario, Plan, own)));
        judges = Array.ConvertAll(Week.Each, day => new Lazy<PassengerModel>(() => new(scenario.OnDay(day))));

        Spread = new("spread", (order, stop) => Spreader.Run(waiting[order.Corridor].Value, order, stop));
        Review = new("review", (times, _) => Reviewed(times));
        Load = new("passengers", Seat);
        Solve = new("model", (order, stop) => ModelSolver.Solve(Corridors[order.Corridor], order, stop));
        Anneal = new("anneal", (order, stop) => ReinsertionAnnealer.Run(Corridors[order.Corridor], order, stop));
    }

    public Scenario Scenario { get; }

    public LinePlan Plan { get; }

    public Corridor[] Corridors { get; }

    /// <summary>Null without a timetable of today's.</summary>
    public TodaysWeek? Today { get; }

    public WeekTrainsets Trainsets { get; }

    public Step<SpreadOrder, SpreadResult> Spread { get; }

    /// <summary>Of each corridor's timetable, or with none of today's.</summary>
    public Step<int[][], WeekReview> Review { get; }

    public Step<LoadOrder, DayLoads> Load { get; }

    public Step<ModelOrder, ModelResult> Solve { get; }

    public Step<AnnealOrder, AnnealResult> Anneal { get; }

    public IEnumerable<IStep> Steps => [Load, Solve, Anneal, Spread, Review];

    /// <summary>Nearly all of it is CP-SAT's, outside the heap, for the trains that share track.</summary>
    public MemoryNeed Memory =>
        new(
            $"{Plan.Trains.Length:N0} trains",
            Shared: 0,
            EachThread: BytesOfSharedTrack * Corridors.Max(corridor => corridor.SharedTracks.Length)
        );

    public ResultSize Output => new(Plans: 1, Plan.Trains.Sum(train => train.TrainDays * train.Way.Length));

    public ISearch Begin(int seed) => new WeekSearch(this, seed);

    /// <param name="times">Each corridor's timetable.</param>
    public Trip[] Trips(int[][] times)
    {
        var trips = Corridors.SelectMany(
            (corridor, index) => corridor.Paths.SelectMany(path => path.Trips(times[index]))
        );
        return [.. trips.OrderBy(trip => trip.Calls[0].Departure)];
    }

    /// <summary>A unit for each day, which adds its loads to a list.</summary>
    public IEnumerable<Unit> Seating(int[][]? times, List<DayLoads> days) =>
        Week.Each.Select(day => Load.Unit(new LoadOrder(day, times), days.Add));

    public DayLoads Seat(LoadOrder order, CancellationToken stop)
    {
        var today = order.Times is [] ? Today : null;
        var trips = today?.Trips ?? Trips(order.Times ?? Array.ConvertAll(Corridors, NominalTimes));
        var running = trips.Where(trip => trip.Days.Includes(order.Day));
        var day = Scenario.OnDay(order.Day);
        return new DaySeating(day, today?.Plan ?? Plan, running, isEstimate: order.Times is null).Solve(stop);
    }

    /// <summary>For the estimate, each train leaves in the middle of its period, and dwells the least.</summary>
    private static int[] NominalTimes(Corridor corridor)
    {
        var times = corridor.Empty();
        foreach (var path in corridor.Paths)
            path.LegsIn(times).Fill((path.OwnPeriod.First + path.OwnPeriod.Last) / 2);
        return times;
    }

    /// <summary>Checks a plan, and has it judged and given trainsets.</summary>
    private WeekReview Reviewed(int[][] times)
    {
        var isToday = times is [];
        var trips = isToday ? Today!.Trips : Trips(times);
        if (!isToday)
            WeeklyChecker.For(Scenario, Plan).Require(new Operation(Scenario.Network, trips, Recurrence.Weekly));

        var days = Week
            .Each.Zip(judges, (day, judge) => judge.Value.Load(Array.FindAll(trips, trip => trip.Days.Includes(day))))
            .ToList();
        var circulation = isToday ? null : Trainsets.Of(trips);
        return new WeekReview(
            WaitMinutes: Math.Round(days.Sum(day => day.OriginWait + day.TransferWait) / 60, 2),
            HoleMinutes: times.Zip(waiting, (own, model) => new WaitingLedger(model.Value, own).HoleMinutes).Sum(),
            Stranded: days.Sum(day => day.Unserved),
            Trainsets: circulation?.Trainsets ?? Trainsets.Excused(trips),
            circulation
        );
    }
}
