using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>A line that a plan would like to run.</summary>
internal readonly record struct Wish(int Line, int Headway);

/// <summary>
/// Turns wishes into a conflict-free timetable that covers the network, changing as little as it can. One a thread.
/// </summary>
internal sealed class ServicePlacer(RoutesProblem problem)
{
    // Proving that crowded track has no room takes far longer than trying another wish.
    private const int MostTries = 400;
    private const int MostHeadwaysTried = 10;

    private readonly ServiceRules rules = problem.Rules;
    private readonly Dictionary<(Wish, Wish), bool> compatible = [];
    private int tries;

    public IEnumerable<Wish> WishesOf(IEnumerable<Service> services) =>
        services.Select(service => new Wish(rules.LineOf[service.Pattern], service.Headway)).Distinct();

    public bool ShareTrack(int line, int other) =>
        rules.Lines[line].Any(ours => rules.Lines[other].Any(theirs => rules.ShareTrack(ours, theirs)));

    /// <param name="wishes">
    /// Earlier ones have their way; a later one gets the nearest headway that fits, or is left out.
    /// </param>
    /// <param name="before">Offsets to keep where possible.</param>
    /// <param name="banned">A line not to bring back when covering the network.</param>
    /// <returns>Null if it found none.</returns>
    public int[]? Place(IEnumerable<Wish> wishes, Service[] before, RandomStream random, int? banned)
    {
        if (Cover([.. wishes.DistinctBy(wish => wish.Line)], random, banned) is not { } covering)
            return null;
        var granted = new List<Wish>();
        var placed = Array.Empty<Service>();
        foreach (var wish in covering)
        {
            foreach (var option in OptionsFor(wish, granted))
            {
                if (Add(option, placed, before, random) is not { } more)
                    continue;
                granted.Add(option);
                placed = more;
                break;
            }
        }
        return Missing(granted) is null ? Service.Encode(placed) : null;
    }

    private int[]? Missing(IEnumerable<Wish> wishes) => problem.Coverage.Missing([.. wishes.Select(wish => wish.Line)]);

    /// <summary>
    /// The line at the nearest headways that suit each line granted so far. Of two, the longer is first.
    /// </summary>
    private IEnumerable<Wish> OptionsFor(Wish wish, List<Wish> granted) =>
        rules
            .HeadwaysOf[wish.Line]
            .OrderBy(headway => Math.Abs(headway - wish.Headway))
            .ThenByDescending(headway => headway)
            .Select(headway => wish with { Headway = headway })
            .Where(option => granted.TrueForAll(other => AreCompatible(option, other)))
            .Take(MostHeadwaysTried);

    /// <summary>
    /// Adds lines until every section is served, then drops spare ones, last first, down to <c>max_routings</c>.
    /// </summary>
    private List<Wish>? Cover(List<Wish> wishes, RandomStream random, int? banned)
    {
        while (Missing(wishes) is { } able)
        {
            var allowed = able.Length > 1 ? Array.FindAll(able, line => line != banned) : able;
            var line = random.Pick(allowed);
            var headway = wishes.Count > 0 ? random.Pick(wishes).Headway : random.Pick(rules.HeadwaysOf[line]);
            wishes.Add(new Wish(line, headway));
        }
        for (var spare = wishes.Count - 1; spare >= 0 && wishes.Count > problem.MaxRoutings; spare--)
        {
            if (Missing(wishes.Where((_, i) => i != spare)) is null)
                wishes.RemoveAt(spare);
        }
        return wishes.Count <= problem.MaxRoutings ? wishes : null;
    }

    private bool AreCompatible(Wish a, Wish b)
    {
        if (compatible.TryGetValue((a, b), out var fits))
            return fits;
        fits =
            !ShareTrack(a.Line, b.Line)
            || new OffsetSpace(rules, [a.Line, b.Line], [a.Headway, b.Headway]).IsCompatible(CancellationToken.None);
        compatible[(a, b)] = fits;
        return fits;
    }

    private Service[]? Add(Wish wish, Service[] placed, Service[] before, RandomStream random)
    {
        var offsets = wish.Headway / rules.Step;
        foreach (var pattern in rules.Lines[wish.Line])
        {
            var old = Array.FindIndex(before, service => service.Pattern == pattern);
            var offset = old >= 0 ? before[old].Offset : rules.Step * random.Between(1, offsets);
            var added = new Service(pattern, wish.Headway, Math.Min(offset, offsets * rules.Step));
            if (Add(added, placed, random) is not { } more)
                return null;
            placed = more;
        }
        return placed;
    }

    /// <summary>First around the others as they stand; failing that, those on the same track move too.</summary>
    private Service[]? Add(Service added, Service[] placed, RandomStream random)
    {
        Service[] all = [.. placed, added];
        tries = 0;
        if (Settle(all, placed.Length))
            return all;

        var group = rules.TrackGroup(all, placed.Length);
        var staying = all.Where((_, i) => !group.Contains(i));
        var moving = random.Shuffled(group).Select(i => all[i]);
        Service[] reordered = [.. staying, .. moving];
        return Settle(reordered, reordered.Length - group.Count) ? reordered : null;
    }

    /// <summary>Backtracks over the offsets from <paramref name="next"/> on, each starting where it stands.</summary>
    private bool Settle(Service[] services, int next)
    {
        if (next == services.Length)
            return true;
        tries++;
        if (tries > MostTries)
            return false;
        var start = services[next];
        for (var steps = 0; steps < start.Headway / rules.Step; steps++)
        {
            services[next] = rules.Shifted(start, steps);
            if (rules.CanJoin(services[next], services.AsSpan(0, next)) && Settle(services, next + 1))
                return true;
        }
        services[next] = start;
        return false;
    }
}
