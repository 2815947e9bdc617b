using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>Evolution's moves on routing plans. Every one keeps a plan conflict-free and the network covered.</summary>
/// <param name="only">If given, the one routing plan to keep to.</param>
internal sealed class RoutesBreeder(RoutesProblem problem, TimetableScorer scorer, ServicePlacer placer, int[]? only)
    : IBreeder
{
    private const int MostFailedSeeds = 200;
    private const int NewcomersPolished = 6;
    private readonly ServiceRules rules = problem.Rules;

    private enum Move
    {
        Offset,
        Headway,
        TrackHeadway,
        AddLine,
        DropLine,
        SwapLine,
        Fresh,
    }

    public (int Crossovers, int Mutations) Operators =>
        (1, only is null ? Enum.GetValues<Move>().Length : (int)Move.AddLine);

    public Fitness Evaluate(int[] genes)
    {
        var services = Service.View(genes);
        scorer.Lay(services);
        return new Fitness(rules.TrainMinutes(services), scorer.PassengerMinutes(), scorer.ExcessTrainsets());
    }

    public IEnumerable<int[]> Seeds(Island island)
    {
        if (only is null && Today(island.Random) is { } today)
            yield return today;
        for (var failed = 0; failed < MostFailedSeeds && island.Remaining > 0; )
        {
            // Long headways fit most easily, so they are the last resort on crowded track.
            if (Fresh(island.Random, failed < MostFailedSeeds / 4 ? null : rules.Headways[^1]) is { } genes)
                yield return genes;
            else
                failed++;
        }
    }

    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        Service[] ours = Service.Decode(mother);
        Service[] theirs = Service.Decode(father);
        var fromMother = rules.Lines.Select(_ => random.Chance(0.5)).ToArray();
        Service[] mixed =
        [
            .. ours.Where(service => fromMother[rules.LineOf[service.Pattern]]),
            .. theirs.Where(service => !fromMother[rules.LineOf[service.Pattern]]),
        ];
        return Place(random.Shuffled(placer.WishesOf(mixed)), mixed, random) ?? mother;
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var services = Service.Decode(genes);
        var wishes = random.Shuffled(placer.WishesOf(services));
        var chosen = wishes[0];
        var rest = wishes[1..];
        var headway = random.Chance(0.7)
            ? placer.NearestHeadway(chosen.Headway + random.Sign() * Stride(random) * rules.Step)
            : random.Pick(rules.Headways);
        var stranger = new Wish(
            random.Below(rules.Lines.Length),
            placer.NearestHeadway(chosen.Headway * random.Pick([1, 1, 1, 2, 0.5]))
        );
        if ((Move)kind == Move.Offset)
        {
            var moved = random.Below(services.Length);
            services[moved] = rules.Shifted(services[moved], random.Below(services[moved].Headway / rules.Step));
        }
        return (Move)kind switch
        {
            Move.Offset => Place(wishes, services, random),
            Move.Headway => Place([chosen with { Headway = headway }, .. rest], services, random),
            Move.TrackHeadway => Place(
                wishes.Select(wish =>
                    wish.Headway == chosen.Headway || placer.ShareTrack(wish.Line, chosen.Line)
                        ? wish with
                        {
                            Headway = placer.NearestHeadway((double)wish.Headway * headway / chosen.Headway),
                        }
                        : wish
                ),
                services,
                random
            ),
            Move.AddLine => Place([chosen, stranger, .. rest], services, random),
            Move.DropLine => Place(rest, services, random, banned: chosen.Line),
            Move.SwapLine => Place([.. rest, stranger], services, random, banned: chosen.Line),
            _ => Fresh(random, null),
        } ?? genes;
    }

    /// <summary>
    /// A new set of headways looks poor until its offsets are tuned, and would be lost to selection first. So the
    /// offspring nearest the front that are not on it get a descent, and one member of the front is shaken and tuned
    /// again.
    /// </summary>
    public void Improve(Island island)
    {
        var descent = new OffsetDescent(rules, island);
        var front = island.Archive;
        var known = front.Members.Select(Combination).ToHashSet();
        var newcomers = island
            .Pool.Skip(island.Order.Options.Population)
            .OrderBy(child => (child.Fitness.Violation, child.Fitness.Second / front.BestWithin(child.Fitness.First)))
            .Where(child => known.Add(Combination(child)));
        foreach (var newcomer in newcomers.Take(NewcomersPolished).ToList())
            island.Adopt(descent.From(newcomer));

        for (var turn = 0; turn < NewcomersPolished / 2 && front.Members.Count > 0 && island.Remaining > 0; turn++)
        {
            var services = Service.Decode(island.Random.Pick(front.Members).Genes);
            var loosened = rules.TrackGroup(services, island.Random.Below(services.Length));
            var kept = services.Where((_, i) => turn == 0 || !loosened.Contains(i)).ToArray();
            if (Place(island.Random.Shuffled(placer.WishesOf(services)), kept, island.Random) is { } genes)
                island.Adopt(descent.From(island.Score(genes)));
        }
    }

    /// <summary>Stands for a plan's lines and headways, whatever its offsets.</summary>
    private static ulong Combination(Individual plan) =>
        Service
            .Decode(plan.Genes)
            .Aggregate(1UL, (hash, service) =>
                RandomStream.Mix(hash + ((ulong)service.Pattern << 32) + (ulong)service.Headway)
            );

    /// <summary>One step of the grid, or more where the grid is fine.</summary>
    private int Stride(RandomStream random) => random.Between(1, Math.Max(1, rules.Headways.Length / 12));

    private int[]? Place(IEnumerable<Wish> wishes, Service[] before, RandomStream random, int banned = -1)
    {
        if (only is not null)
            wishes = wishes.Concat(only.Select(line => new Wish(line, rules.Headways[^1])));
        var genes = placer.Place(wishes, before, random, banned);
        return genes is null || only is null || placer.WishesOf(Service.Decode(genes)).Count() == only.Length
            ? genes
            : null;
    }

    private int[]? Fresh(RandomStream random, int? headway)
    {
        var common = headway ?? random.Pick(rules.Headways);
        var lines = only
            ?? problem.Coverage.Sample(random.Between(problem.FewestRoutings, problem.MaxRoutings), random)?.Lines
            ?? [];
        return Place(
            random
                .Shuffled(lines)
                .Select(line => new Wish(
                    line,
                    headway is null && random.Chance(0.25) ? random.Pick(rules.Headways) : common
                )),
            [],
            random
        );
    }

    /// <summary>Today's lines at their average headways over the period.</summary>
    private int[]? Today(RandomStream random)
    {
        var trips = problem
            .Scenario.Today()
            .Where(trip => trip.Calls[0].Departure >= rules.Start && trip.Calls[0].Departure < rules.End)
            .ToLookup(trip => trip.Line);
        var wishes = rules
            .Lines.Select(
                (patterns, line) =>
                    (line, trains: (double)trips[rules.Patterns[patterns[0]].Line].Count() / patterns.Length)
            )
            .Where(use => use.trains > 0)
            .OrderByDescending(use => use.trains)
            .Select(use => new Wish(use.line, placer.NearestHeadway((rules.End - rules.Start) / use.trains)));
        return trips.Count == 0 ? null : Place(wishes, [], random);
    }
}
