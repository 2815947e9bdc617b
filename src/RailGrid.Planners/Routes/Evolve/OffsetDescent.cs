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
    private Individual best = null!;

    public Individual From(Individual start)
    {
        best = start;
        for (Individual? before = null; before != best && island.Remaining > 0; )
        {
            before = best;
            Sweep();
            if (
                best.Fitness.Violation == 0
                && best.Fitness.Second > Hopeless * island.Archive.BestWithin(best.Fitness.First)
            )
            {
                break;
            }
        }
        return best;
    }

    private void Sweep()
    {
        var services = Service.Decode(best.Genes);
        foreach (var moved in island.Random.Shuffled(Enumerable.Range(0, services.Length)))
        {
            var group = rules.TrackGroup(services, moved);
            TryShifts([moved]);
            if (group.Count > 1 && moved == group.Min())
                TryShifts(group);
            foreach (
                var other in group.Where(other => other > moved && services[other].Headway == services[moved].Headway)
            )
            {
                TrySwap(moved, other);
            }
        }
    }

    private void TryShifts(List<int> moved)
    {
        var from = Service.Decode(best.Genes);
        var count = moved.Max(i => from[i].Headway) / rules.Step;
        var shifts =
            count <= MostShiftsTried
                ? Enumerable.Range(1, count - 1)
                :
                [
                    1,
                    -1,
                    2,
                    -2,
                    .. Enumerable.Range(4, MostShiftsTried - 4).Select(_ => island.Random.Between(3, count - 3)),
                ];
        foreach (var steps in shifts)
        {
            var services = from.ToArray();
            foreach (var i in moved)
                services[i] = rules.Shifted(services[i], steps);
            Try(services, moved);
        }
    }

    /// <summary>On full track no service can move alone, but two can take each other's paths.</summary>
    private void TrySwap(int a, int b)
    {
        var services = Service.Decode(best.Genes);
        if (rules.Separation.Forbidden(services[a].Pattern, services[b].Pattern) is not [var (from, to), ..])
            return;
        var steps = (int)Math.Round((services[b].Offset - services[a].Offset + (from + to) / 2.0) / rules.Step);
        (services[a], services[b]) = (rules.Shifted(services[a], steps), rules.Shifted(services[b], -steps));
        Try(services, [a, b]);
    }

    private void Try(Service[] services, List<int> moved)
    {
        foreach (var i in moved)
        {
            if (
                !rules.Fits(services[i], services.AsSpan(0, i))
                || !rules.Fits(services[i], services.AsSpan(i + 1))
                || !rules.IsSafeAlone(services[i])
            )
            {
                return;
            }
        }
        if (
            island.Remaining > 0
            && island.Score(Service.Encode(services)) is var next
            && next.Fitness.Dominates(best.Fitness)
        )
        {
            best = next;
        }
    }
}
