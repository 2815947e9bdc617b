using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Tests.Day;

/// <summary>How a day's search is shared out, and stopped.</summary>
public sealed class DayPartsTests : IDisposable
{
    private readonly GridMetro metro = new();

    public void Dispose() => metro.Dispose();

    [Fact]
    public void A_large_day_beats_today_in_both_and_its_prices_end_near_the_judge()
    {
        Thorough.Require();
        var scenario = metro.Read("search.evaluations=500000", "day.max_plans=3", "reliability.samples=1");
        var solution = Scenarios.Solve("day", scenario);
        var best = solution.Plans[solution.Recommended];
        Assert.Equal(6, (int)solution.Details["corridors"]!);
        Assert.InRange((double)solution.Details["model_error"]!, -0.03, 0.03);
        Assert.True(best.Figures.Number("cost") < 0.97 * solution.Today!.Number("cost"));
        Assert.True(best.Figures.Number("passenger_min") < 0.97 * solution.Today.Number("passenger_min"));
        Assert.Empty(scenario.Conflicts(best.Timetable));
        var judged = new PassengerModel(scenario).Load(best.Timetable);
        Assert.Equal(judged.PassengerMinutes, best.Figures.Number("passenger_min"), 0.01);
    }

    [Fact]
    public void Effort_first_widens_the_rounds_and_then_adds_more()
    {
        (int Rounds, int Units) Shape(int effort)
        {
            var problem = new DayProblem(
                metro.Read("search.evaluations=20000", $"search.effort={effort}", "reliability.samples=1")
            );
            var walks = 0;
            foreach (var round in problem.Begin(seed: 1).Rounds().TakeWhile(_ => walks == 0))
            {
                walks = round.Units.Count(unit => unit.Step == problem.Search.Walk);
                round.RunHere();
            }
            return (new DayBudget(problem).Rounds, walks);
        }
        var usual = Shape(1);
        Assert.Equal((usual.Rounds, 4 * usual.Units), Shape(4));
        Assert.Equal((2 * usual.Rounds, 4 * usual.Units), Shape(8));
    }

    [Fact]
    public void A_search_that_is_stopped_while_hot_is_cooled_before_its_plans_are_written()
    {
        var search = new DayProblem(metro.Read("search.evaluations=2000000", "reliability.samples=1")).Begin(seed: 1);
        foreach (var round in search.Rounds().Take(6))
            round.RunHere();
        var solution = search.Conclude(complete: false);
        double Share(string column) =>
            solution.Plans[solution.Recommended].Figures.Number(column) / solution.Today!.Number(column);
        Assert.True(Share("cost") + Share("passenger_min") < 1.94);
    }

    [Fact]
    public void Every_unit_of_a_search_on_a_grid_of_seconds_returns_once_it_is_stopped()
    {
        var scenario = Scenarios.Example(
            "two-lines",
            "day.step_s=1",
            "day.min_headway_s=1",
            "search.evaluations=2000000000"
        );
        var problem = new DayProblem(scenario);
        var search = problem.Begin(seed: 1);
        using var rounds = search.Rounds().GetEnumerator();
        while (rounds.MoveNext() && rounds.Current.Units.All(unit => unit.Step != problem.Search.Walk))
            rounds.Current.RunHere();

        // Each would take minutes.
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var walk = rounds.Current.Units.First(unit => unit.Step == problem.Search.Walk);
        walk.Accept(walk.Step.Run(walk.Input, stop.Token));
        Assert.All(search.Conclude(complete: false).Plans, plan => Assert.Empty(scenario.Conflicts(plan.Timetable)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Parts_share_out_every_train_and_each_prices_its_walk_as_the_whole_day_does(int round)
    {
        var problem = new DayProblem(metro.Read("reliability.plan_for_delays=true", "trains.capacity=100000"));
        var plan = Chromosome.Read(new DayStart(problem).Usual());
        var parts = new DayCutter(problem.Rules).Cut(plan, round, new RandomStream(round));
        var pieces = parts.ConvertAll(part => Chromosome.Of(part.Trains));
        Assert.InRange(parts.Count, 6, plan.Count);
        Assert.Equal(plan.Order(ByTime), parts.SelectMany(part => part.Trains).Order(ByTime), (a, b) =>
            ByTime.Compare(a, b) == 0
        );

        var genes = Packed.Of(Chromosome.Join(pieces));
        var day = new PricedDay(genes, genes, new Prices(0.2, 1000, 0, 20), new Leniency(Softness: 0));
        Tally Whole(int[] own) => problem.Search.DraftOf(day with { Genes = Packed.Of(own) }, DayPart.Whole).Total();
        var draft = problem.Search.DraftOf(day, parts[1].Part);
        var before = draft.Total();
        new Annealer(draft).Walk(3000, day.Prices, new RandomStream(1), CancellationToken.None);
        pieces[1] = draft.Genes();
        var change = draft.Total() - before;
        var expected = Whole(Chromosome.Join(pieces)) - Whole(genes.ToArray());
        Assert.NotEqual(0, change.Seconds);
        Assert.Equal(expected.Cost, change.Cost, 0.01);
        Scenarios.AssertClose(expected.Seconds, change.Seconds, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Trains_that_find_no_free_path_push_others_aside_until_every_line_has_its_service(int seed)
    {
        // Three lines every 600 s fit on the section that they share. Two of them every 240 s leave the third no path.
        using var folder = new TempFolder();
        var lines = "ABC".Select(line =>
            $"{line},0,{line}1,0,0\n{line},0,X,100,0\n{line},0,Y,100,0\n{line},0,{line}2,100,0\n"
        );
        folder.Write("stations.csv", "station\nA1\nA2\nB1\nB2\nC1\nC2\nX\nY\n");
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\n" + string.Concat(lines));
        folder.Write("demand.csv", "origin,destination,passengers\nA1,C2,100\n");
        folder.Write(
            "scenario.toml",
            "[period]\nstart = \"08:00\"\nend = \"12:00\"\n"
                + "[day]\nmax_headway_s = 600\nfirst_departure = \"08:30\"\nlast_departure = \"11:30\"\n"
        );
        var problem = new DayProblem(Scenarios.Read(folder.Root));
        var wishes =
            from line in Enumerable.Range(0, 2)
            from time in Departures.Until(8 * Clock.Hour + 120 * line, 240, 12 * Clock.Hour).Times()
            select new TrainGene(line, time, []);
        var draft = PricingTests.DraftOf(problem, Chromosome.Of(wishes));
        new Annealer(draft).Mend(100_000, new Prices(0, 100, 0, 1), new RandomStream(seed), CancellationToken.None);
        var trips = problem.Rules.Trips(draft.Genes());
        Assert.Empty(problem.Days[0].Checker.Check(new Operation(problem.Scenario.Network, trips, Recurrence.Weekly)));
    }

    [Fact]
    public void The_large_metro_is_written_with_nothing_but_the_repository()
    {
        using var folder = new TempFolder();
        RunningProgram.Reference(Path.Combine("synthetic", "make_large_metro.py"), folder.Root, "1", "5").Succeeded();
        var scenario = Scenarios.Read(folder.Root);
        Assert.InRange(scenario.Network.Lines().Length, 4, 20);
        var loading = new PassengerModel(scenario).Load(scenario.Today());
        Assert.InRange(loading.Served / loading.Passengers, 0.99, 1 + 1e-9);
    }

    private static Comparer<TrainGene> ByTime =>
        Comparer<TrainGene>.Create((a, b) => (a.Departure, a.Course).CompareTo((b.Departure, b.Course)));
}
