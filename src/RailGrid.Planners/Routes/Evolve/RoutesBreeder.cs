using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>Evolution's moves on routing plans. Every one keeps a plan conflict-free and the network covered.</summary>
/// <param name="only">If given, the one routing plan to keep to.</param>
internal sealed class RoutesBreeder(RoutesProblem problem, TimetableScorer scorer, ServicePlacer placer, int[]? only)
    : IBreeder
{
    private const int MostFailedSeeds = 200;
    private const int FailedSeedsBeforeLongestHeadway = 50;
    private const int NewcomersPolished = 6;
    private const int MembersShaken = 3;
    private const double ChanceOfNearbyHeadway = 0.7;
    private const double ChanceOfOwnHeadway = 0.25;

    /// <summary>A nearby headway is within one such part of the grid.</summary>
    private const int PartsOfGrid = 12;

    /// <summary>
    /// A new line's headway over that of one already there. Equal ones and multiples interleave best.
    /// </summary>
    private static readonly double[] HeadwayRatios = [1, 1, 1, 2, 0.5];
    private readonly ServiceRules rules = problem.Rules;

    /// <summary>Those from <see cref="AddLine"/> on change the routing plan.</summary>
    private enum RoutesMutation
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
        (1, only is null ? Enum.GetValues<RoutesMutation>().Length : (int)RoutesMutation.AddLine);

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
        var roomiest = RoomiestHeadways();
        var failed = 0;
        while (failed < MostFailedSeeds && island.Remaining > 0)
        {
            // Long headways fit most easily, so they are the last resort on crowded track.
            int? headway = failed < FailedSeedsBeforeLongestHeadway ? null : roomiest[failed % roomiest.Length];
            if (Fresh(island.Random, headway) is { } genes)
                yield return genes;
            else
                failed++;
        }
    }

    /// <summary>Each line runs as it does in one of the parents.</summary>
    public int[] Cross(int kind, int[] mother, int[] father, RandomStream random)
    {
        var isMothersLine = Array.ConvertAll(rules.Lines, _ => random.Chance(0.5));
        var hers = Service.Decode(mother).Where(service => isMothersLine[rules.LineOf[service.Pattern]]);
        var his = Service.Decode(father).Where(service => !isMothersLine[rules.LineOf[service.Pattern]]);
        Service[] mixed = [.. hers, .. his];
        return Place(random.Shuffled(placer.WishesOf(mixed)), mixed, random) ?? mother;
    }

    public int[] Mutate(int kind, int[] genes, RandomStream random)
    {
        var services = Service.Decode(genes);
        var wishes = random.Shuffled(placer.WishesOf(services));
        var chosen = wishes[0];
        var rest = wishes[1..];
        var headway = AnotherHeadway(chosen, random);
        var newLine = AnotherLine(chosen.Headway, random);
        var mutant = (RoutesMutation)kind switch
        {
            RoutesMutation.Offset => Place(wishes, WithOneShifted(services, random), random),
            RoutesMutation.Headway => Place([chosen with { Headway = headway }, .. rest], services, random),
            RoutesMutation.TrackHeadway => Place(Rescaled(wishes, chosen, headway), services, random),
            RoutesMutation.AddLine => Place([chosen, newLine, .. rest], services, random),
            RoutesMutation.DropLine => Place(rest, services, random, banned: chosen.Line),
            RoutesMutation.SwapLine => Place([.. rest, newLine], services, random, banned: chosen.Line),
            _ => Fresh(random, headway: null),
        };
        return mutant ?? genes;
    }

    public void Improve(Island island)
    {
        var descent = new OffsetDescent(rules, island);
        PolishNewcomers(island, descent);
        ShakeFront(island, descent);
    }

    /// <summary>Stands for a plan's lines and headways, whatever its offsets.</summary>
    private static ulong CombinationHash(Individual plan)
    {
        var hash = 1UL;
        foreach (var service in Service.View(plan.Genes))
            hash = RandomStream.Mix(hash + ((ulong)service.Pattern << 32) + (ulong)service.Headway);
        return hash;
    }

    /// <summary>
    /// A new set of headways looks poor until its offsets are tuned, and would be lost to selection first. So the
    /// offspring nearest the front that are not on it get a descent.
    /// </summary>
    private static void PolishNewcomers(Island island, OffsetDescent descent)
    {
        var front = island.Archive;
        var known = front.Members.Select(CombinationHash).ToHashSet();
        var offspring = island.Pool.Skip(island.Order.Options.Population);
        var newcomers = offspring
            .OrderBy(child => child.Fitness.Violation)
            .ThenBy(child => child.Fitness.Second / front.BestWithin(child.Fitness.First))
            .DistinctBy(CombinationHash)
            .Where(child => !known.Contains(CombinationHash(child)));
        foreach (var newcomer in newcomers.Take(NewcomersPolished).ToList())
            island.Adopt(descent.From(newcomer));
    }

    /// <summary>
    /// Tunes some members of the front again: the first as it is, the others with one track placed anew.
    /// </summary>
    private void ShakeFront(Island island, OffsetDescent descent)
    {
        var front = island.Archive;
        var random = island.Random;
        for (var turn = 0; turn < MembersShaken && front.Members.Count > 0 && island.Remaining > 0; turn++)
        {
            var services = Service.Decode(random.Pick(front.Members).Genes);
            var loosened = rules.TrackGroup(services, random.Below(services.Length));
            var kept = turn == 0 ? services : [.. services.Where((_, i) => !loosened.Contains(i))];
            if (Place(random.Shuffled(placer.WishesOf(services)), kept, random) is { } genes)
                island.Adopt(descent.From(island.Score(genes)));
        }
    }

    /// <summary>
    /// The longest that all lines share, that of the settings, and the longest of any line. Without own limits they are
    /// one.
    /// </summary>
    private int[] RoomiestHeadways()
    {
        var common = rules.CommonHeadways(only ?? Enumerable.Range(0, rules.Lines.Length));
        return [.. common.TakeLast(1).Union([rules.Grid.Usual[^1], rules.LongestHeadway])];
    }

    private int AnotherHeadway(Wish wish, RandomStream random)
    {
        var allowed = rules.HeadwaysOf[wish.Line];
        if (!random.Chance(ChanceOfNearbyHeadway))
            return random.Pick(allowed);
        var mostSteps = Math.Max(1, allowed.Length / PartsOfGrid);
        var steps = random.Sign() * random.Between(1, mostSteps);
        var place = Array.IndexOf(allowed, wish.Headway) + steps;
        return allowed[Math.Clamp(place, 0, allowed.Length - 1)];
    }

    private Wish AnotherLine(int headway, RandomStream random)
    {
        var line = random.Below(rules.Lines.Length);
        return new Wish(line, rules.NearestHeadway(line, headway * random.Pick(HeadwayRatios)));
    }

    private Service[] WithOneShifted(Service[] services, RandomStream random)
    {
        var moved = random.Below(services.Length);
        var steps = random.Below(services[moved].Headway / rules.Step);
        Service[] shifted = [.. services];
        shifted[moved] = rules.Shifted(services[moved], steps);
        return shifted;
    }

    /// <summary>
    /// One line gets a new headway, and those that share its old one or its track keep in proportion.
    /// </summary>
    private IEnumerable<Wish> Rescaled(Wish[] wishes, Wish chosen, int headway)
    {
        foreach (var wish in wishes)
        {
            if (wish.Headway == chosen.Headway || placer.ShareTrack(wish.Line, chosen.Line))
            {
                yield return wish with
                {
                    Headway = rules.NearestHeadway(wish.Line, (double)wish.Headway * headway / chosen.Headway),
                };
            }
            else
            {
                yield return wish;
            }
        }
    }

    private int[]? Place(IEnumerable<Wish> wishes, Service[] before, RandomStream random, int? banned = null)
    {
        if (only is null)
            return placer.Place(wishes, before, random, banned);

        // Every line of the routing plan must run, if only at the longest headway.
        var lastResorts = only.Select(line => new Wish(line, rules.LongestHeadway));
        if (placer.Place(wishes.Concat(lastResorts), before, random, banned) is not { } genes)
            return null;
        return placer.WishesOf(Service.Decode(genes)).Count() == only.Length ? genes : null;
    }

    /// <param name="headway">
    /// Of every line, as near as its limits allow. If null, most lines share a random one.
    /// </param>
    private int[]? Fresh(RandomStream random, int? headway)
    {
        var common = headway ?? random.Pick(rules.Headways);
        var wishes = new List<Wish>();
        foreach (var line in random.Shuffled(only ?? RandomLines(random)))
        {
            var hasOwnHeadway = headway is null && random.Chance(ChanceOfOwnHeadway);
            wishes.Add(new Wish(line, hasOwnHeadway ? random.Pick(rules.HeadwaysOf[line]) : common));
        }
        return Place(wishes, before: [], random);
    }

    /// <summary>None at a dead end, which leaves it to the placer to cover the network.</summary>
    private int[] RandomLines(RandomStream random)
    {
        var size = random.Between(problem.FewestRoutings, problem.MaxRoutings);
        return problem.Coverage.Sample(size, random)?.Lines ?? [];
    }

    /// <summary>Today's lines at their average headways over the period, the busiest first.</summary>
    private int[]? Today(RandomStream random)
    {
        var tripsByLine = problem
            .Scenario.Today()
            .Where(trip => trip.Calls[0].Departure >= rules.Start && trip.Calls[0].Departure < rules.End)
            .ToLookup(trip => trip.Line);
        if (tripsByLine.Count == 0)
            return null;

        double TripsEachWay(int line) => (double)tripsByLine[rules.LineName(line)].Count() / rules.Lines[line].Length;
        var wishes = Enumerable
            .Range(0, rules.Lines.Length)
            .Where(line => TripsEachWay(line) > 0)
            .OrderByDescending(TripsEachWay)
            .Select(line => new Wish(line, rules.NearestHeadway(line, (rules.End - rules.Start) / TripsEachWay(line))));
        return Place(wishes, before: [], random);
    }
}
