using RailGrid.Search;

namespace RailGrid.Planners.Crews;

/// <summary>
/// Makes a roster of a linear solution: it settles the duties that the solution has most of, and solves what is left
/// again. As far as its work allows it tries several choices, and goes on from those that spoil the rest least.
/// </summary>
/// <param name="work">About what it may spend, in nanoseconds.</param>
internal sealed class Dive(DutyGraph graph, DutyCost cost, long work, RandomStream random, CancellationToken stop)
{
    private const int RoundsOfAStep = 3;

    // Of duties to settle next: from one solution, and from all that are kept.
    private const int Choices = 3;
    private const int MostTries = 60;

    /// <summary>On the shares, so that each stream dives its own way.</summary>
    private const double Noise = 0.1;

    /// <summary>With no more legal duties than this, the rest is left to CP-SAT.</summary>
    private const int MostListed = 1000;

    /// <summary>The best so far.</summary>
    public Roster Roster { get; private set; } = Roster.Of([], graph.Pieces.Length);

    public long Work { get; private set; }

    /// <summary>Returns the questions that can be answered side by side.</summary>
    /// <param name="ofARound">The work of one round of it.</param>
    public IEnumerable<List<Question>> From(ColumnGeneration solved, long ofARound)
    {
        List<ColumnGeneration> kept = [solved];
        var ofATry = Math.Max(1, RoundsOfAStep * ofARound);
        while (kept.Count > 0)
        {
            // The work that is left is shared evenly among the duties that are left.
            var tries = Math.Max(0, work - Work) / Math.Max(1, kept[0].Duties.Sum(duty => duty.Share)) / ofATry;
            var tried = Tries(kept, tries);
            for (var round = 0; round < RoundsOfAStep; round++)
            {
                var questions = tried.ConvertAll(left => left.Ask());
                yield return questions;
                foreach (var (left, question) in tried.Zip(questions))
                    left.Take(question);
            }

            var spent = tried.Sum(left => left.Work);
            Work += spent;
            ofATry = 1 + spent / Math.Max(1, tried.Count);
            var best = tried.OrderBy(left => left.Value).Take(Math.Max(1, tried.Count / Choices + 1));
            kept = [.. best.Where(left => left.Value < Roster.Cost(cost) && !Finish(left))];
        }
    }

    /// <param name="affordable">For each duty that is settled. Below one, a try settles several.</param>
    private List<ColumnGeneration> Tries(List<ColumnGeneration> kept, double affordable)
    {
        // However little work is left, a step leaves most of the duties open.
        const double MostInAStep = 0.1;
        var tries = new List<ColumnGeneration>();
        var seen = new HashSet<long>();
        foreach (var from in kept)
        {
            var ranked = from
                .Duties.OrderByDescending(duty => duty.Share * (1 + Noise * random.Fraction()))
                .Select(duty => duty.Duty)
                .ToList();
            var count = (int)Math.Max(1, Math.Min(1 / affordable, MostInAStep * from.Duties.Sum(duty => duty.Share)));
            foreach (
                var first in ranked
                    .Take(Choices)
                    .TakeWhile(_ => tries.Count < Math.Clamp((int)affordable, 1, MostTries))
            )
            {
                if (seen.Add(from.Settled.Append(first).Aggregate(0L, (sum, duty) => sum + Mark(duty))))
                    tries.Add(from.Settle(ranked.Prepend(first), count));
            }
        }
        return tries;
    }

    /// <summary>Added up, these tell sets of duties apart, in whatever order they were settled.</summary>
    private static long Mark(DutyColumn duty)
    {
        const long Odd = 0x2545F4914F6CDD1D;
        return duty.Pieces.Aggregate(0L, (mark, piece) => long.RotateLeft((mark + piece + 1) * Odd, 29));
    }

    /// <summary>
    /// Solves what is left exactly, if its legal duties are few. Returns whether nothing is left to do.
    /// </summary>
    private bool Finish(ColumnGeneration left)
    {
        const double Effort = 0.1;
        DutyColumn[]? rest = left.Duties.Any() ? null : [];
        if (left.Open <= MostListed && new DutyListing(graph, left.IsOpen, MostListed).All() is [_, ..] duties)
        {
            rest = new ExactCover(
                duties,
                Enumerable.Range(0, graph.Pieces.Length).Where(left.IsOpen),
                Effort,
                stop
            ).Cheapest(cost)
                ?? rest;
        }

        if (rest is null)
            return false;
        var roster = Roster.Of(left.Settled.Concat(rest), graph.Pieces.Length);
        Roster = roster.Cost(cost) < Roster.Cost(cost) ? roster : Roster;
        return true;
    }
}
