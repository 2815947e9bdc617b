using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Tests.Day;

/// <summary>The search's prices and its fast forms of the rules, against the judge and the checker.</summary>
public class PricingTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(24);

    [Theory, MemberData(nameof(Seeds))]
    public void Pricing_each_move_equals_pricing_the_whole_day_again(int seed)
    {
        using var network = new BranchingNetwork(seed);

        // Full trains are priced from a little before a move to a little after, which is not exact.
        var problem = new DayProblem(network.Read("trains.capacity=100000", $"day.max_headway_changes={6 + seed}"));
        AssertMovesPricedExactly(DraftOf(problem, new DayStart(problem).Usual(), softness: 0.3), seed);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void So_it_does_with_crowding_knock_on_and_a_limit_on_losses(int seed)
    {
        using var network = new BranchingNetwork(seed);
        var problem = new DayProblem(
            network.Read(
                "trains.capacity=100000",
                "trains.seats=20",
                "passengers.crowding_weight=10",
                "reliability.plan_for_delays=true",
                "reliability.knock_on=true",
                "standards.max_loss_s=30"
            )
        );
        var thinner = Chromosome.Of(new DayStart(problem).Even(1, new RandomStream(seed)));
        var routing = problem.Search.RoutingOf(Packed.Of(thinner));
        Assert.NotEmpty(routing.Standing);
        Assert.NotEmpty(routing.Turns);
        Assert.NotEmpty(routing.Watched);

        AssertMovesPricedExactly(DraftOf(problem, thinner, softness: 0.3), seed);
    }

    internal static void AssertMovesPricedExactly(Draft draft, int seed)
    {
        var moves = new MoveSet(draft);
        var random = new RandomStream(seed);
        var keptOfKind = new int[moves.All.Length];
        for (var step = 0; step < 50 * moves.All.Length; step++)
        {
            var before = draft.Total();
            var kind = step % moves.All.Length;
            if (!moves.Make(kind, random.Pick(draft.Movable), random))
                continue;
            var change =
                draft.Change(Stage.Service)
                + draft.Change(Stage.Track)
                + draft.Change(Stage.Connections)
                + draft.Change(Stage.Stations);
            change.Faults += draft.Pricing.LastConnections.Try();
            var isKept = random.Chance(0.4);
            if (isKept)
                draft.Keep();
            else
                draft.Undo();
            keptOfKind[kind] += isKept ? 1 : 0;
            AssertAlike(isKept ? before + change : before, draft.Total());
        }
        Assert.InRange(keptOfKind.Count(kept => kept > 0), moves.All.Length - 2, moves.All.Length);
        var stepwise = draft.Total();
        draft.Load(draft.Genes(), TrainRange.All);
        Scenarios.AssertClose(draft.Total().Cost, stepwise.Cost);
        Scenarios.AssertClose(draft.Total().Seconds, stepwise.Seconds, 1e-3);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_day_without_faults_passes_the_checker_at_the_judges_price_and_conflicts_are_seen_alike(int seed)
    {
        using var network = new BranchingNetwork(seed);
        var problem = new DayProblem(network.Read("day.max_roughness=", $"standards.keep_span_s={seed % 3 * 200}"));
        var draft = DraftOf(problem, new DayStart(problem).Usual());
        var annealer = new Annealer(draft);
        var random = new RandomStream(seed);
        var withoutFaults = 0;
        for (var walk = 0; walk < 12; walk++)
        {
            // Hot walks, of which every other one is free to break the rules, and is then mended.
            var strict = new Prices(Weight: 0.1, Fault: 1e5, Roughness: 0, Temperature: 100);
            annealer.Walk(400, walk % 2 == 0 ? strict with { Fault = 100 } : strict, random, CancellationToken.None);
            if (walk % 2 == 1)
                annealer.Mend(20_000, strict, random, CancellationToken.None);
            var day = new DayFinisher(problem).Finish(
                new FinishOrder(Candidate.Of(draft.Genes()), Mending: null),
                CancellationToken.None
            );
            Scenarios.AssertClose(day.Row.Values["cost"], draft.Total().Cost);
            Assert.Equal(draft.Pricing.Conflicts(Stage.Track) > 0, day.Broken?.Rule == HeadwayRule.RuleName);
            Assert.True(draft.Total().Faults > 0 || day.Broken is null, day.Broken?.Description);
            withoutFaults += draft.Total().Faults == 0 ? 1 : 0;
        }
        Assert.InRange(withoutFaults, 3, 12);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Loops_expresses_and_one_way_lines_are_priced_as_the_judge_does(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 6 + seed % 6, lines: 4);
        var problem = new DayProblem(network.Read([.. DayTests.RandomDay, "day.max_hold_s=120"]));
        var draft = DraftOf(problem, new DayStart(problem).Usual());
        var annealer = new Annealer(draft);
        var prices = new Prices(Weight: 0.1, Fault: 1e4, Roughness: 0, Temperature: 50);
        annealer.Walk(2000, prices, new RandomStream(seed), CancellationToken.None);
        annealer.Mend(20_000, prices, new RandomStream(seed), CancellationToken.None);
        var judged = new Judgement(problem.Scenario, problem.Model, problem.Rules.Trips(draft.Genes()));
        Assert.Equal(0, draft.Total().Faults);
        DayTests.AssertKeepsLimits(problem.Scenario, judged.Trips);
        Scenarios.AssertClose(judged.Cost, draft.Total().Cost);
    }

    [Theory]
    [InlineData("two-lines", 0.2, "trains.capacity=2016")]
    [InlineData("two-lines", 0.6, "trains.capacity=100000")]
    [InlineData("shared-trunk", 0.3, "reliability.plan_for_delays=false")]
    [InlineData("two-lines", 0.4, "trains.seats=300", "passengers.crowding_weight=0.5")]
    public void What_a_walk_gains_by_its_prices_it_gains_by_the_judge(
        string example,
        double share,
        params string[] settings
    )
    {
        var problem = new DayProblem(Scenarios.Example(example, [.. settings, "passengers.unserved_penalty_s=3600"]));
        var start = Chromosome.Of(new DayStart(problem).Even(share, new RandomStream(1)));
        var draft = DraftOf(problem, start);
        double Judged(int[] genes) => problem.Model.Load(problem.Rules.Trips(genes)).PassengerMinutes;
        var before = Reading.Of(draft).Minutes;
        var prices = new Prices(Weight: 0.2, Fault: 1000, Roughness: 0, Temperature: 1);
        new Annealer(draft).Walk(20_000, prices, new RandomStream(1), CancellationToken.None);
        var change = Judged(draft.Genes()) - Judged(start);
        Assert.True(Math.Abs(change) > 0.03 * Judged(start));
        Assert.Equal(change, Reading.Of(draft).Minutes - before, 0.02 * Judged(start));
    }

    [Fact]
    public void A_warm_walk_allocates_next_to_nothing()
    {
        const int Steps = 20_000;
        var problem = new DayProblem(Scenarios.Example("shared-trunk"));
        var annealer = new Annealer(DraftOf(problem, new DayStart(problem).Usual()));
        var prices = new Prices(Weight: 0.2, Fault: 1e4, Roughness: 100, Temperature: 1);
        annealer.Walk(Steps, prices, new RandomStream(1), CancellationToken.None);
        var before = GC.GetAllocatedBytesForCurrentThread();
        annealer.Walk(Steps, prices, new RandomStream(2), CancellationToken.None);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 * Steps);
    }

    [Theory]
    [InlineData(new[] { 100, 200, 300 }, new int[0], 3)]
    [InlineData(new[] { 100, 200, 300 }, new[] { 140, 240 }, 1)]
    [InlineData(new[] { 100, 200, 300 }, new[] { 141, 240 }, 2)]
    [InlineData(new[] { 100 }, new[] { 0 }, 0)]
    public void A_terminus_needs_as_many_sets_as_it_ever_owes(int[] departures, int[] arrivals, int sets)
    {
        foreach (var guess in Enumerable.Range(0, departures.Length + 1))
            Assert.Equal(sets, new Backlog(departures, arrivals, lag: 60).Most(guess, out _));
    }

    /// <summary>Priced by its own passengers' routes.</summary>
    internal static Draft DraftOf(DayProblem problem, int[] genes, double softness = 0)
    {
        var day = new PricedDay(Packed.Of(genes), Packed.Of(genes), new Prices(0, 0, 0, 0), new Leniency(softness));
        return problem.Search.DraftOf(day, DayPart.Whole);
    }

    private static void AssertAlike(Tally expected, Tally actual)
    {
        Scenarios.AssertClose(expected.Cost, actual.Cost);
        Scenarios.AssertClose(expected.Pull, actual.Pull, 1e-7);
        Scenarios.AssertClose(expected.Seconds, actual.Seconds);
        Scenarios.AssertClose(expected.Faults, actual.Faults, 1e-7);
        Scenarios.AssertClose(expected.Roughness, actual.Roughness, 1e-7);
    }
}
