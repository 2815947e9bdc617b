using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>A line that a plan would like to run.</summary>
internal readonly record struct Wish(int Line, int Headway);

/// <summary>
/// Turns wishes into a conflict-free timetable that covers the network, changing as little as it can. One a thread.
/// </summary>
internal sealed class ServicePlacer(RoutesProblem problem)
{
    /// <summary>Proving that crowded track has no room takes far longer than trying another wish.</summary>
    private const int MostTries = 400,
        MostHeadwaysTried = 10;
    private readonly ServiceRules rules = problem.Rules;
    private readonly Dictionary<(Wish, Wish), bool> compatible = [];
    private int tries;

    public IEnumerable<Wish> WishesOf(IEnumerable<Service> services) =>
        services.Select(service => new Wish(rules.LineOf[service.Pattern], service.Headway)).Distinct();

    public bool ShareTrack(int line, int other) =>
        rules
            .Lines[line]
            .Any(ours => rules.Lines[other].Any(theirs => rules.Separation.Forbidden(ours, theirs).Length > 0));

    public int NearestHeadway(double seconds) =>
        rules.Headways[
            Math.Clamp((int)Math.Round((seconds - rules.Headways[0]) / rules.Step), 0, rules.Headways.Length - 1)
        ];

    /// <param name="wishes">
    /// Earlier ones have their way; a later one gets the nearest headway that fits, or is left out.
    /// </param>
    /// <param name="before">Offsets to keep where possible.</param>
    /// <param name="banned">A line not to bring back when covering the network.</param>
    /// <returns>Null if it found none.</returns>
    public int[]? Place(IEnumerable<Wish> wishes, Service[] before, RandomStream random, int banned = -1)
    {
        if (Cover([.. wishes.DistinctBy(wish => wish.Line)], random, banned) is not { } lines)
            return null;
        var granted = new List<Wish>();
        var placed = Array.Empty<Service>();
        foreach (var wish in lines)
        {
            var options = rules
                .Headways.OrderBy(headway => Math.Abs(headway - wish.Headway))
                .ThenByDescending(headway => headway)
                .Select(headway => wish with { Headway = headway })
                .Where(option => granted.TrueForAll(other => AreCompatible(option, other)));
            foreach (var option in options.Take(MostHeadwaysTried))
            {
                if (Add(option, placed, before, random) is not { } more)
                    continue;
                granted.Add(option);
                placed = more;
                break;
            }
        }
        return problem.Coverage.Missing([.. granted.Select(wish => wish.Line)]) is null ? Service.Encode(placed) : null;
    }

    /// <summary>
    /// Adds lines until every section is served, then drops spare ones, last first, down to <c>max_routings</c>.
    /// </summary>
    private List<Wish>? Cover(List<Wish> wishes, RandomStream random, int banned)
    {
        while (problem.Coverage.Missing([.. wishes.Select(wish => wish.Line)]) is { } able)
        {
            var line = random.Pick(able.Length > 1 ? Array.FindAll(able, line => line != banned) : able);
            wishes.Add(new Wish(line, wishes.Count > 0 ? random.Pick(wishes).Headway : random.Pick(rules.Headways)));
        }
        for (var spare = wishes.Count - 1; spare >= 0 && wishes.Count > problem.MaxRoutings; spare--)
        {
            if (problem.Coverage.Missing([.. wishes.Where((_, i) => i != spare).Select(wish => wish.Line)]) is null)
                wishes.RemoveAt(spare);
        }
        return wishes.Count <= problem.MaxRoutings ? wishes : null;
    }

    private bool AreCompatible(Wish a, Wish b)
    {
        if (!compatible.TryGetValue((a, b), out var fits))
        {
            compatible[(a, b)] = fits =
                !ShareTrack(a.Line, b.Line)
                || new OffsetSpace(rules, [a.Line, b.Line], [a.Headway, b.Headway]).IsCompatible(
                    CancellationToken.None
                );
        }
        return fits;
    }

    private Service[]? Add(Wish wish, Service[] placed, Service[] before, RandomStream random)
    {
        foreach (var pattern in rules.Lines[wish.Line])
        {
            var old = Array.Find(before, service => service.Pattern == pattern);
            var offset = old.Offset > 0 ? old.Offset : rules.Step * random.Between(1, wish.Headway / rules.Step);
            var added = new Service(pattern, wish.Headway, Math.Min(offset, wish.Headway / rules.Step * rules.Step));

            // First around the others as they stand; failing that, those on the same track move too.
            Service[] all = [.. placed, added];
            tries = 0;
            if (!Settle(all, placed.Length))
            {
                var group = rules.TrackGroup(all, placed.Length);
                all = [.. all.Where((_, i) => !group.Contains(i)), .. random.Shuffled(group).Select(i => all[i])];
                if (!Settle(all, all.Length - group.Count))
                    return null;
            }
            placed = all;
        }
        return placed;
    }

    /// <summary>Backtracks over the offsets from <paramref name="next"/> on, each starting where it stands.</summary>
    private bool Settle(Service[] services, int next)
    {
        if (next == services.Length)
            return true;
        if (++tries > MostTries)
            return false;
        var start = services[next];
        for (var steps = 0; steps < start.Headway / rules.Step; steps++)
        {
            var service = services[next] = rules.Shifted(start, steps);
            if (
                rules.Fits(service, services.AsSpan(0, next))
                && rules.IsSafeAlone(service)
                && Settle(services, next + 1)
            )
            {
                return true;
            }
        }
        services[next] = start;
        return false;
    }
}
