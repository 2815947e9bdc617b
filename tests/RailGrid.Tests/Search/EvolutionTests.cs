using RailGrid.Search;

namespace RailGrid.Tests.Search;

public class EvolutionTests
{
    public static TheoryData<int, int> Problems =>
        [.. from problem in Enumerable.Range(1, 3) from seed in Enumerable.Range(1, 3) select (problem, seed)];

    [Theory, MemberData(nameof(Problems))]
    public void The_archive_reaches_99_percent_of_the_true_hypervolume_on_ZDT(int problem, int seed)
    {
        var zdt = new Zdt(problem);
        var corner = new Fitness(1.1, 1.1);
        var truth = new ParetoArchive(
            Enumerable.Range(0, 20_001).Select(k => new Individual([], zdt.At(k / 20_000.0, g: 1)))
        ).Hypervolume(corner);

        var islands = Evolve(
            zdt,
            new EvolutionOptions(25_000, Islands: 4, Population: 25, EpochEvaluations: 250, Patience: 0),
            seed
        );

        Assert.Equal(25_000, islands.Evaluations);
        Assert.InRange(islands.Front.Hypervolume(corner) / truth, 0.99, 1.0001);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"ZDT{problem}: {islands.Front.Hypervolume(corner) / truth:P2}"
        );
    }

    [Fact]
    public void No_plan_is_scored_twice_and_the_cache_changes_nothing_else()
    {
        var options = new EvolutionOptions(3000, 3, 10, 100, 0);
        var cached = new Coins();
        var plain = new Coins();
        var with = Evolve(cached, options, 1, new FitnessCache());
        var without = Evolve(plain, options, 1);

        Assert.Equal(cached.Seen.Distinct().Count(), cached.Seen.Count);
        Assert.Equal((cached.Seen.Count, 3000), (with.Scored, plain.Seen.Count));
        Assert.Equal(without.Everyone.Select(one => one.Genes), with.Everyone.Select(one => one.Genes));
    }

    [Fact]
    public void A_run_stops_when_its_front_stops_improving_and_keeps_only_feasible_plans()
    {
        var islands = Evolve(new Coins(), new EvolutionOptions(1_000_000, 2, 10, 200, Patience: 3), 1);
        Assert.True(islands.HasStalled);
        Assert.InRange(islands.Evaluations, 1600, 10_000);
        Assert.Equal(
            [new(3, 15), new(4, 10), new(5, 6), new(6, 3), new(7, 1), new Fitness(8, 0)],
            islands.Front.Outline()
        );
    }

    [Fact]
    public void Migrants_come_from_the_island_before_on_the_ring()
    {
        var islands = new Archipelago(new EvolutionOptions(100, 3, 2, 10, 0), 1);
        using var orders = islands.Orders().GetEnumerator();
        orders.MoveNext();
        foreach (var order in orders.Current)
            islands.Merge(order.Island, new EpochResult([new Individual([order.Island], default)], [], 10, 10, new()));
        orders.MoveNext();
        Assert.Equal(
            ["0 2", "1 0", "2 1"],
            orders.Current.Select(order => string.Join(' ', order.Population.Select(one => one.Genes[0])))
        );
    }

    private static Archipelago Evolve(IBreeder breeder, EvolutionOptions options, int seed, FitnessCache? cache = null)
    {
        var islands = new Archipelago(options, seed);
        foreach (var order in islands.Orders().SelectMany(orders => orders))
            islands.Merge(order.Island, new Island(breeder, order, cache, CancellationToken.None).Evolve());
        return islands;
    }

    /// <summary>Take at least three of the coins 1 to 8: as few as may be, leaving as little as may be.</summary>
    private sealed class Coins : IBreeder
    {
        public List<int> Seen { get; } = [];

        public (int, int) Operators => (1, 1);

        public Fitness Evaluate(int[] genes)
        {
            Seen.Add(genes[0]);
            var taken = int.PopCount(genes[0]);
            return new Fitness(
                taken,
                Enumerable.Range(0, 8).Where(coin => (genes[0] >> coin & 1) == 0).Sum(coin => coin + 1),
                Math.Max(0, 3 - taken)
            );
        }

        public IEnumerable<int[]> Seeds(Island island) =>
            [
                [0],
                [1],
            ];

        public int[] Cross(int kind, int[] mother, int[] father, RandomStream random) =>
            [(mother[0] & 15) | (father[0] & 240)];

        public int[] Mutate(int kind, int[] genes, RandomStream random) => [genes[0] ^ (1 << random.Below(8))];
    }

    /// <summary>
    /// ZDT1–3 (Zitzler, Deb and Thiele, 2000), with simulated binary crossover and polynomial mutation in millionths.
    /// </summary>
    private sealed class Zdt(int problem) : IBreeder
    {
        private const int One = 1_000_000;
        private const int Length = 30;

        public (int, int) Operators => (1, 1);

        public Fitness At(double x, double g)
        {
            var h = problem switch
            {
                1 => 1 - Math.Sqrt(x / g),
                2 => 1 - x / g * x / g,
                _ => 1 - Math.Sqrt(x / g) - x / g * Math.Sin(10 * Math.PI * x),
            };
            return new Fitness(x, g * h);
        }

        public Fitness Evaluate(int[] genes) => At((double)genes[0] / One, 1 + 9.0 * genes.Skip(1).Average() / One);

        public IEnumerable<int[]> Seeds(Island island)
        {
            while (true)
                yield return [.. Enumerable.Range(0, Length).Select(_ => island.Random.Between(0, One))];
        }

        public int[] Cross(int kind, int[] mother, int[] father, RandomStream random) =>
            [.. mother.Zip(father, (a, b) =>
                {
                    var u = random.Fraction();
                    var spread = Math.Pow(u <= 0.5 ? 2 * u : 1 / (2 - 2 * u), 1 / 16.0);
                    return random.Chance(0.5) ? a : Clamp((a + b + random.Sign() * spread * (a - b)) / 2);
                })];

        public int[] Mutate(int kind, int[] genes, RandomStream random) =>
            [
                .. genes.Select(gene =>
                    random.Chance(1.0 / Length)
                        ? Clamp(gene + random.Sign() * One * (1 - Math.Pow(random.Fraction(), 1 / 21.0)))
                        : gene
                ),
            ];

        private static int Clamp(double gene) => (int)Math.Clamp(Math.Round(gene), 0, One);
    }
}
