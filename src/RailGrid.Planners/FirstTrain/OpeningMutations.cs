using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Small random changes to a plan's first departures and headways.</summary>
internal sealed class OpeningMutations(OpeningRules rules)
{
    /// <summary>How far a move that goes beyond the next value may go.</summary>
    private const int MostSteps = 3;

    private enum Kind
    {
        /// <summary>A gene takes its next value.</summary>
        Nudge,

        /// <summary>A gene takes any value.</summary>
        Leap,

        /// <summary>A gene goes part of the way back to today's value.</summary>
        TowardsToday,

        /// <summary>A nudge, paid for by another gene's step towards today.</summary>
        Trade,

        /// <summary>Two first trains move together, and so keep their connection.</summary>
        ShiftTwo,

        /// <summary>A pattern's headway and first departure both change.</summary>
        Retime,

        /// <summary>
        /// A headway changes, and all that share its track take it too. Last, as it needs shared track.
        /// </summary>
        CommonHeadway,
    }

    public int Kinds { get; } = rules.SharesTrack ? (int)Kind.CommonHeadway + 1 : (int)Kind.CommonHeadway;

    /// <summary>Returns a changed copy.</summary>
    public int[] Apply(int kind, int[] genes, RandomStream random)
    {
        var plan = genes.AsSpan().ToArray();
        var gene = random.Pick(rules.FreeGenes);
        var other = random.Pick(rules.FreeGenes);
        var sign = random.Sign();
        var pattern = rules.PatternOf(gene);
        var headwayGene = rules.HeadwayGene(pattern);
        switch ((Kind)kind)
        {
            case Kind.Nudge:
                Step(plan, gene, sign);
                break;
            case Kind.Leap:
                plan[gene] = random.Pick(rules.Values[gene]);
                break;
            case Kind.TowardsToday:
                var deviation = plan[gene] - rules.Today[gene];
                plan[gene] = rules.Nearest(gene, rules.Today[gene] + (int)(deviation * random.Fraction()));
                break;
            case Kind.Trade:
                Step(plan, gene, sign);
                Step(plan, other, Math.Sign(rules.Today[other] - plan[other]));
                break;
            case Kind.ShiftTwo:
                Step(plan, pattern, sign);
                Step(plan, rules.PatternOf(other), sign);
                break;
            case Kind.Retime:
                Step(plan, headwayGene, sign);
                Step(plan, pattern, random.Between(-MostSteps, MostSteps));
                break;
            case Kind.CommonHeadway:
                Step(plan, headwayGene, sign * random.Between(1, MostSteps));
                SpreadHeadway(plan, pattern);
                break;
        }
        return rules.SharesTrack ? ClashRepair.Apply(rules, plan, random, placedFirst: pattern) : plan;
    }

    /// <summary>Moves a gene along its values, as far as they go.</summary>
    private void Step(int[] plan, int gene, int steps)
    {
        var values = rules.Values[gene];
        var place = Array.BinarySearch(values, plan[gene]) + steps;
        plan[gene] = values[Math.Clamp(place, 0, values.Length - 1)];
    }

    /// <summary>To all that share track with the pattern, directly or through others.</summary>
    private void SpreadHeadway(int[] plan, int pattern)
    {
        var headway = plan[rules.HeadwayGene(pattern)];
        List<int> group = [pattern];
        for (var next = 0; next < group.Count; next++)
        {
            var gene = rules.HeadwayGene(group[next]);
            plan[gene] = rules.Nearest(gene, headway);
            for (var other = 0; other < rules.Count; other++)
            {
                if (rules.ShareTrack(group[next], other) && !group.Contains(other))
                    group.Add(other);
            }
        }
    }
}
