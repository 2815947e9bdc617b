using System.Runtime.CompilerServices;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>How boldly a selection is shifted.</summary>
/// <param name="Noise">About how much more than the cheapest a shift may cost. At 0 it is the cheapest.</param>
/// <param name="Least">The last stage shifts at least this far, either way.</param>
internal readonly record struct Boldness(float Noise, int Least)
{
    public static readonly Boldness None = new(0, 0);
}

/// <summary>
/// Finds the cheapest times for a selection while all else stays, by a dynamic programme over its stages and every
/// shift of the period. So a line gets its departure and all its holds at once.
/// </summary>
internal sealed class Retimer
{
    private const int Noises = 8192;

    /// <summary>Gumbel's, with which the least of noisy costs is a draw from Boltzmann's distribution.</summary>
    private static readonly float[] Noise = MakeNoise();

    private readonly Ties ties;
    private readonly Selection selection;
    private readonly int period;
    private readonly ShiftCosts costs;
    private readonly float[][] rows;
    private readonly Coupling[] couplings;
    private readonly int[] shifts;

    /// <summary>
    /// Activities between stages that the programme cannot see, such as a limit on all of a trip's holds.
    /// </summary>
    private readonly List<(int Group, Tie Tie)> unseen = [];

    public Retimer(Groups groups, Chains chains, Ties ties, Selection selection)
    {
        this.ties = ties;
        this.selection = selection;
        period = groups.Period;
        costs = new ShiftCosts(period);
        var longest = chains.All.Max(chain => chain.Stages.Length);
        rows = [.. Enumerable.Range(0, longest).Select(_ => new float[costs.Length])];
        couplings = new Coupling[longest];
        shifts = new int[longest];
    }

    /// <summary>Of a broken limit.</summary>
    public float FaultPrice { get; set; }

    /// <summary>So far, in about nanoseconds.</summary>
    public long Work => costs.Passes * (20 + costs.Length / 12);

    /// <summary>Returns whether any time has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Shift(int[] times, Boldness boldness, RandomStream random)
    {
        unseen.Clear();
        for (var stage = 0; stage < selection.Stages; stage++)
            Price(stage, times);

        var last = selection.Stages - 1;
        shifts[last] = Draw(rows[last], boldness, random);
        var gain = rows[last][0] - rows[last][shifts[last]];
        var breaksALimit = gain < -FaultPrice / 2;
        if (breaksALimit)
            return false;

        for (var stage = last; stage > 0; stage--)
            shifts[stage - 1] = BestBefore(stage);
        if (!shifts.AsSpan(0, selection.Stages).ContainsAnyExcept(0))
            return false;

        var before = UnseenCost(times);
        Apply(times, sign: 1);
        if (UnseenCost(times) - before <= boldness.Noise + Math.Max(0, gain))
            return true;
        Apply(times, sign: -1);
        return false;
    }

    private static float[] MakeNoise()
    {
        var random = new RandomStream(0);
        var draws = Enumerable.Range(0, Noises + Core.EventNetwork.LongestPeriod);
        return [.. draws.Select(_ => (float)Math.Log(-Math.Log(1 - random.Fraction())))];
    }

    /// <summary>Fills a stage's row: the least that it and those before it cost, for each of its shifts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(int stage, int[] times)
    {
        var row = rows[stage];
        Array.Clear(row);
        var coupling = new Coupling(1 - period, period - 1, 0);
        foreach (var group in selection.InStage(stage))
        {
            foreach (ref readonly var tie in ties[group])
            {
                var other = selection.StageOf(tie.Other);
                if (other == Selection.Outside)
                    costs.Add(row, tie, tie.Slack(group, times, period), FaultPrice);
                else if (other == stage - 1 && tie.Square == 0)
                    coupling = coupling.With(tie, tie.Slack(group, times, period));
                else if (other < stage)
                    unseen.Add((group, tie));
            }
        }
        if (stage == 0)
            return;
        couplings[stage] = coupling with { Most = Math.Min(coupling.Most, coupling.Least + period - 1) };
        costs.AddLeast(row, rows[stage - 1], couplings[stage]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Draw(float[] row, Boldness boldness, RandomStream random)
    {
        var noise = Noise.AsSpan(random.Below(Noises), period);
        var best = 0;
        var least = float.MaxValue;
        for (var shift = boldness.Least; shift < period && shift <= period - boldness.Least; shift++)
        {
            var cost = row[shift] + boldness.Noise * noise[shift];
            if (cost >= least)
                continue;
            least = cost;
            best = shift;
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestBefore(int stage)
    {
        var coupling = couplings[stage];
        var row = rows[stage - 1];
        var best = 0;
        var least = float.MaxValue;
        for (var further = coupling.Least; further <= coupling.Most; further++)
        {
            var shift = Groups.Wrap(shifts[stage] - further, period);
            var cost = row[shift] + coupling.Slope * further;
            if (cost >= least)
                continue;
            least = cost;
            best = shift;
        }
        return best;
    }

    private float UnseenCost(int[] times)
    {
        float cost = 0;
        foreach (var (group, tie) in unseen)
            cost += tie.Cost(tie.Slack(group, times, period), FaultPrice);
        return cost;
    }

    private void Apply(int[] times, int sign)
    {
        foreach (var group in selection.Members)
            times[group] = Groups.Wrap(times[group] + sign * shifts[selection.StageOf(group)], period);
    }
}
