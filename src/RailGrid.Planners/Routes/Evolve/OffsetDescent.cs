using RailGrid.Search;

namespace RailGrid.Planners.Routes;

/// <summary>
/// Local search on first departures: moves one service, or all that share its track, or swaps two, while that helps
/// passengers.
/// </summary>
internal sealed class OffsetDescent(ServiceRules rules, Island island)
{
    /// <summary>After a full sweep, a plan this far above the front is not going to reach it.</summary>
    private const double Hopeless = 1.04;
    private const int MostShiftsTried = 10;
    private static readonly int[] SmallShifts = [1, -1, 2, -2];
    private Individual best = null!;

    public Individual From(Individual start)
    {
        best = start;
        while (island.Remaining > 0)
        {
            var before = best;
            Sweep();
            if (best == before || IsHopeless(best.Fitness))
                break;
        }
        return best;
    }

    private bool IsHopeless(Fitness fitness) =>
        fitness.Violation == 0 && fitness.Second > Hopeless * island.Archive.BestWithin(fitness.First);

    private void Sweep()
    {
        var services = Service.Decode(best.Genes);
        foreach (var moved in island.Random.Shuffled(Enumerable.Range(0, services.Length)))
        {
            TryShifts([moved]);

            // Each group and each pair is tried once a sweep, on the turn of its first member.
            var group = rules.TrackGroup(services, moved);
            if (group.Count > 1 && moved == group.Min())
                TryShifts(group);
            foreach (var other in group)
            {
                if (other > moved && services[other].Headway == services[moved].Headway)
                    TrySwap(moved, other);
            }
        }
    }

    private void TryShifts(List<int> moved)
    {
        var from = Service.Decode(best.Genes);
        var offsets = moved.Max(i => from[i].Headway) / rules.Step;
        foreach (var steps in Shifts(offsets))
        {
            var services = from.ToArray();
            foreach (var i in moved)
                services[i] = rules.Shifted(services[i], steps);
            Try(services, moved);
        }
    }

    /// <summary>In steps of the grid: all if they are few, or else the smallest and some others at random.</summary>
    private int[] Shifts(int offsets)
    {
        if (offsets <= MostShiftsTried)
            return [.. Enumerable.Range(1, offsets - 1)];
        var leastLarge = SmallShifts.Max() + 1;
        var large = Enumerable
            .Range(0, MostShiftsTried - SmallShifts.Length)
            .Select(_ => island.Random.Between(leastLarge, offsets - leastLarge));
        return [.. SmallShifts, .. large];
    }

    /// <summary>On full track no service can move alone, but two can take each other's paths.</summary>
    private void TrySwap(int a, int b)
    {
        var services = Service.Decode(best.Genes);
        var forbidden = rules.Separation.Forbidden(services[a].Pattern, services[b].Pattern);
        if (forbidden.Length == 0)
            return;

        // In the middle of a forbidden range, the one would run just where the other does.
        var samePath = (forbidden[0].From + forbidden[0].To) / 2.0;
        var steps = (int)Math.Round((services[b].Offset - services[a].Offset + samePath) / rules.Step);
        services[a] = rules.Shifted(services[a], steps);
        services[b] = rules.Shifted(services[b], -steps);
        Try(services, [a, b]);
    }

    private void Try(Service[] services, List<int> moved)
    {
        foreach (var i in moved)
        {
            if (!rules.Fits(services[i], services.AsSpan(0, i)) || !rules.CanJoin(services[i], services.AsSpan(i + 1)))
                return;
        }
        if (island.Remaining <= 0)
            return;
        var next = island.Score(Service.Encode(services));
        if (next.Fitness.Dominates(best.Fitness))
            best = next;
    }
}
