using RailGrid.Search;

namespace RailGrid.Tests.Search;

public class RankingTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(20);

    [Theory, MemberData(nameof(Seeds))]
    public void Fronts_are_what_peeling_by_the_definition_gives(int seed)
    {
        var left = Crowd(seed).ToList();
        foreach (var front in Ranking.Fronts(left))
        {
            var expected = left.FindAll(one => !left.Exists(other => other.Fitness.Dominates(one.Fitness)));
            Assert.Equal(expected.Select(one => one.Genes[0]).Order(), front.Select(one => one.Genes[0]).Order());
            left.RemoveAll(expected.Contains);
        }
        Assert.Empty(left);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_archive_is_the_feasible_front_whatever_the_order_of_arrival(int seed)
    {
        var crowd = Crowd(seed);
        var archive = new ParetoArchive(crowd);
        Assert.Equal(
            Scenarios.NonDominated(crowd.Select(one => one.Fitness).Where(fitness => fitness.Violation == 0)),
            archive.Outline()
        );
        Assert.Equal(archive.Members, new ParetoArchive(new RandomStream(seed).Shuffled(crowd)).Members);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Hypervolume_counts_the_dominated_cells(int seed)
    {
        var archive = new ParetoArchive(Crowd(seed));
        var cells =
            from x in Enumerable.Range(0, 9)
            from y in Enumerable.Range(0, 10)
            select new Fitness(x + 0.5, y + 0.5);
        Assert.Equal(
            cells.Count(cell => archive.Members.Any(one => one.Fitness.Dominates(cell))),
            archive.Hypervolume(new Fitness(9, 10))
        );
    }

    [Fact]
    public void Thinning_keeps_the_ends_and_drops_from_clusters()
    {
        int[] places = [0, 1, 2, 50, 51, 52, 100];
        var thinned = Ranking.Thin([.. places.Select(x => new Individual([x], new Fitness(x, 100 - x)))], 3);
        Assert.Equal([0, 50, 100], thinned.Select(one => one.Genes[0] / 10 * 10));
    }

    private static Individual[] Crowd(int seed)
    {
        var random = new RandomStream(seed);
        return
        [
            .. Enumerable
                .Range(0, 80)
                .Select(id => new Individual(
                    [id],
                    new Fitness(random.Below(12), random.Below(12), random.Pick([0, 0, 0, 1, 2]))
                )),
        ];
    }
}
