using RailGrid.Search;

namespace RailGrid.Planners.Crews;

/// <summary>Chooses duties that might do better if their pieces were shared out again.</summary>
/// <param name="prices">Of the linear solution. A duty that loses at them is one that it would not run.</param>
internal sealed class Neighbourhoods(DutyGraph graph, DutyCost cost, double[] prices)
{
    private const double PullOfALoss = 10;

    /// <summary>They have no duty in common, as long as the roster is large enough for that.</summary>
    public List<Roster> Parts(Roster roster, int count, int mostPieces, RandomStream random)
    {
        var parts = new List<Roster>();
        var left = roster;
        while (parts.Count < count)
        {
            left = left.Duties.Sum(duty => duty.Pieces.Length) < mostPieces ? roster : left;
            parts.Add(Around(left, mostPieces, random));
            left = new Roster([.. left.Duties.Except(parts[^1].Duties)], [.. left.Undriven.Except(parts[^1].Undriven)]);
        }
        return parts;
    }

    /// <summary>Up to some pieces, and with any that lack a driver near them.</summary>
    private Roster Around(Roster roster, int mostPieces, RandomStream random)
    {
        List<int[]> all =
        [
            .. roster.Duties.Select(duty => duty.Pieces),
            .. roster.Undriven.Select(piece => new[] { piece }),
        ];
        double[] losses =
        [
            .. roster.Duties.Select(duty => Math.Max(0, cost.Of(duty.Paid) - duty.Pieces.Sum(piece => prices[piece]))),
            .. roster.Undriven.Select(_ => VolumeMaster.Penalty),
        ];
        int[] ownerOf = [.. graph.Pieces.Select(_ => all.Count)];
        foreach (var (owner, pieces) in all.Index())
            Array.ForEach(pieces, piece => ownerOf[piece] = owner);

        // Each that is chosen draws those with which it could swap its rest. The last place is for those not on offer.
        var pulls = new double[all.Count + 1];
        var chosen = new HashSet<int>();
        var appeal = Array.ConvertAll(losses, loss => (1 + PullOfALoss * loss) * -Math.Log(1 - random.Fraction()));
        var next = Enumerable.Range(0, all.Count).MaxBy(owner => appeal[owner]);
        for (var room = mostPieces; room > 0 && next >= 0; next = Strongest())
        {
            chosen.Add(next);
            room -= all[next].Length;
            foreach (
                var other in all[next]
                    .SelectMany(piece =>
                        graph.Onwards[piece].Select(onward => onward.Next).Concat(graph.Feeders[piece])
                    )
            )
            {
                pulls[ownerOf[other]]++;
            }
        }

        int Strongest() =>
            Enumerable
                .Range(0, all.Count)
                .Where(owner => pulls[owner] > 0 && !chosen.Contains(owner))
                .DefaultIfEmpty(-1)
                .MaxBy(owner => owner < 0 ? 0 : Math.Sqrt(pulls[owner]) * appeal[owner]);

        return new Roster(
            [.. roster.Duties.Where((_, owner) => chosen.Contains(owner))],
            [.. roster.Undriven.Where((_, place) => chosen.Contains(roster.Duties.Length + place))]
        );
    }
}
