using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Planners.Weekly;
using RailGrid.Tests.Energy;

namespace RailGrid.Tests;

/// <summary>What a week means to those who wait for its trains, and to those who must find them trainsets.</summary>
public class WeekServiceTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(20);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Spreading_keeps_the_rules_and_the_penalty_and_its_waiting_is_a_plain_counts(int seed)
    {
        using var week = new RandomWeek(seed, trains: 8, steps: 12, periods: 3);
        var problem = week.Problem;
        var corridor = week.Corridor;
        var search = new CorridorSearch(problem, 0, week.RandomRates(), seed);
        foreach (var round in FirstTimetable.Rounds(search))
            round.RunHere();
        var model = new WaitingModel(problem.Scenario, problem.Plan, corridor);

        var order = new SpreadOrder(0, search.Rates, search.Best, Price: null, Moves: 2000, seed, Unit: 0);
        var spread = Spreader.Run(model, order, CancellationToken.None);

        Assert.Empty(new WeekBruteForce(problem).Check(problem.Trips([spread.Times])));
        Assert.InRange(search.CostOf(spread.Times), 0, search.Cost);
        var ledger = new WaitingLedger(model, spread.Times);
        Scenarios.AssertClose(ledger.Minutes, spread.Minutes, 1e-6);
        Assert.InRange(ledger.Minutes, 0, new WaitingLedger(model, search.Best).Minutes + 1e-6);
        var boards = new BoardFinder(problem.Scenario, problem.Plan, corridor).Find();
        var counted = boards.Sum(board => Waiting(board, corridor, spread.Times, model.Horizon));
        Scenarios.AssertClose(counted, ledger.Minutes - ledger.HoleMinutes, 1e-6);
    }

    [Fact]
    public void A_period_that_cannot_hold_its_trains_raises_the_bound_to_the_cheapest_shifts()
    {
        using var folder = TempFolder.CopyOf(Places.Example("high-speed-week"));
        var row = folder.Read("line_plan.csv").Split('\n').First(train => train.Contains(",daily,")).Split(',');
        var trains = Enumerable.Range(0, 14).Select(train => string.Join(',', [$"T{train}", .. row[1..^1], "0"]));
        folder.Write("line_plan.csv", string.Join('\n', [folder.Read("line_plan.csv").Split('\n')[0], .. trains]));
        var scenario = Scenarios.Read(folder.Root, "week.mandatory_slots=[]", "week.departure_headway_s=300");
        var problem = new WeekProblem(scenario);
        PenaltyRates[] rates =
        [
            .. Enumerable.Range(1, 14).Select(train => new PenaltyRates(1, Shift: train, Cancel: 1000)),
        ];

        // An hour takes twelve trains, so the two that are cheapest to shift must go.
        Assert.Equal(1 + 2, CapacityBound.Of(scenario, problem.Corridors.Single(), rates));
    }

    [Fact]
    public void A_stations_own_headway_holds_there_and_nowhere_else()
    {
        using var folder = TempFolder.CopyOf(Places.Example("high-speed-week"));
        var rows = folder.Read("stations.csv").Trim().Split('\n');
        var own = rows.Skip(1).Select((row, index) => $"{row},{(index == 0 ? 420 : null)}");
        folder.Write("stations.csv", string.Join('\n', [$"{rows[0]},departure_headway_s", .. own]));

        var trips = Scenarios.Solve("week", Scenarios.Read(folder.Root, "week.effort=0.05")).Plans[0].Timetable;

        int Closest(Func<Call, bool> where) =>
            trips
                .Where(trip => trip.Days.Includes(Days.Mon))
                .SelectMany(trip => trip.Calls.SkipLast(1).Where(where), (trip, call) => (trip.Direction, call))
                .GroupBy(leaving => (leaving.Direction, leaving.call.Station), leaving => leaving.call.Departure)
                .Min(times => times.Order().Zip(times.Order().Skip(1), (first, next) => next - first).Min());
        Assert.InRange(Closest(call => call.Station == 0), 420, int.MaxValue);
        Assert.InRange(Closest(call => call.Station != 0), 240, 419);
    }

    [Theory]
    [InlineData(101, null, null)]
    [InlineData(99, null, "it leaves longer gaps between trains")]
    [InlineData(99, "No room to stand overnight.", "its trainsets do not fit")]
    public void A_plan_that_beats_the_recommended_one_on_both_figures_is_explained(
        double waiting,
        string? fault,
        string? reason
    )
    {
        static WeekReview Review(double waiting, double holes, params string[] faults) =>
            new(waiting, holes, Stranded: 0, Trainsets: 1, new WeekCirculation([], [], 0, faults));
        WeekReview[] front =
        [
            Review(120, holes: 9),
            Review(waiting, holes: 9, fault is null ? [] : [fault]),
            Review(100, holes: 0),
            Review(90, holes: 0),
        ];

        var note = WeekSolution.PassedOver(front, recommended: 2).SingleOrDefault();

        Assert.Equal(reason is null ? null : $"p002 has no more penalty or waiting than p003, but {reason}.", note);
    }

    [Fact]
    public void Taiwan_runs_in_full_with_no_hole_and_a_week_that_closes()
    {
        Thorough.Require();
        var scenario = Scenarios.Shared("taiwan-hsr-week");
        var plan = Scenarios.Solve("week", scenario).Best();

        Assert.Equal((973, 0), (plan.Figures.Number("train_days"), plan.Figures.Number("shifted_train_days")));
        var daytime =
            from day in Week.Each
            from trip in plan.Timetable
            where trip.Days.Includes(day)
            from call in trip.Stops().SkipLast(1)
            where scenario.Network.Stations[call.Station].Id is "Taipei" or "Taichung"
            where call.Departure is >= 8 * Clock.Hour and <= 20 * Clock.Hour
            orderby call.Departure
            group call.Departure by (day, trip.Direction, call.Station);
        Assert.All(daytime, times =>
        {
            int[] gaps = [.. times.Zip(times.Skip(1), (first, next) => next - first)];
            Assert.InRange(gaps.Max() / gaps.Average(), 1, 2.5);
        });
        AssertCloses(plan, scenario);
    }

    [Fact]
    public void The_examples_week_closes()
    {
        var scenario = Scenarios.Example("high-speed-week", "week.effort=0.05", "trains.turnaround_s=900");
        Assert.All(Scenarios.Solve("week", scenario).Plans, plan => AssertCloses(plan, scenario));
    }

    /// <summary>From the plan's files alone.</summary>
    private static void AssertCloses(Plan plan, Scenario scenario)
    {
        static int Midnight(string day) => Array.IndexOf(Week.Each, Enum.Parse<Days>(day)) * Clock.Day;
        static int Seconds(string clock) => clock.Split(':').Aggregate(0, (sum, part) => 60 * sum + int.Parse(part));
        string Id(Call call) => scenario.Network.Stations[call.Station].Id;

        var named = plan.Timetable.ToDictionary(trip => trip.Name);
        var worked = plan.Rows("circulation.csv");
        var trips =
            from row in worked
            let trip = named[row["trip"]]
            let midnight = Midnight(row["days"])
            select new Run(
                row["trainset"],
                Id(trip.Origin),
                midnight + trip.Origin.Departure,
                Id(trip.Destination),
                midnight + trip.Destination.Arrival
            );
        var emptyRuns =
            from rows in plan.Rows("empty_runs.csv").GroupBy(row => row["trip"])
            let first = rows.First()
            let midnight = Midnight(first["days"])
            select new Run(
                first["trainset"],
                first["station"],
                midnight + Seconds(first["departure"]),
                rows.Last()["station"],
                midnight + Seconds(rows.Last()["arrival"])
            );
        var duties = trips.Concat(emptyRuns).OrderBy(run => run.Leaves).GroupBy(run => run.Trainset).ToList();

        var due = plan.Timetable.SelectMany(trip => trip.Days.Split(), (trip, day) => $"{trip.Name} {day}");
        Assert.Equal(due.Order(), worked.Select(row => $"{row["trip"]} {row["days"]}").Order());
        Assert.Equal(plan.Figures.Number("trainsets"), duties.Count);
        Assert.All(duties.SelectMany(duty => duty.Zip(duty.Skip(1))), pair =>
        {
            Assert.Equal(pair.First.To, pair.Second.From);
            Assert.InRange(
                pair.Second.Leaves - pair.First.Arrives,
                scenario.Get(ScenarioSettings.Turnaround),
                int.MaxValue
            );
        });
        Assert.Equal(duties.Select(duty => duty.First().From).Order(), duties.Select(duty => duty.Last().To).Order());
    }

    /// <summary>Each minute's passengers come at its middle, and take the next train.</summary>
    private static double Waiting(Board board, Corridor corridor, int[] times, int horizon)
    {
        var departures = board
            .Trains.SelectMany(train => corridor.Paths[train].Trips(times))
            .Select(trip => trip.Calls.First(call => call.Station == board.Station).Departure)
            .Select(time => Math.Max(1, (time - corridor.Periods.Start) / Clock.Minute))
            .Append(horizon)
            .ToList();
        return board
            .ByMinute.Select((count, minute) => count * (departures.Where(time => time > minute).Min() - minute - 0.5))
            .Sum();
    }

    private sealed record Run(string Trainset, string From, int Leaves, string To, int Arrives);
}
