using System.Runtime.CompilerServices;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Simulated annealing on the generalised cost (34), pricing each move by the change it makes. One a thread.
/// </summary>
internal sealed class Annealer(Pricing pricing, Draft draft, Moves moves, FlowModel model)
{
    /// <summary>
    /// A rise of this many temperatures is taken once in 160,000 times, so no number is drawn for it.
    /// </summary>
    private const int HopelessRise = 12;

    /// <summary>Cheap moves that often succeed are tried most.</summary>
    private static readonly Move[] Mix =
    [
        .. Enumerable.Repeat(Move.Nudge, 8),
        .. Enumerable.Repeat(Move.Slide, 4),
        Move.SlideNetwork,
        Move.Even,
        .. Enumerable.Repeat(Move.Insert, 2),
        .. Enumerable.Repeat(Move.Withdraw, 2),
        .. Enumerable.Repeat(Move.Convert, 2),
        Move.Relocate,
    ];

    /// <summary>Walks from a plan, and returns where it ends. Each step spends one evaluation.</summary>
    /// <param name="weight">μ.</param>
    /// <param name="temperature">In cost.</param>
    /// <param name="softness">Of the fleet; see <see cref="FlowModel.Load"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Walk(int[] genes, int steps, double weight, double temperature, double softness, Island island)
    {
        var random = island.Random;
        var memes = Chromosome.MemesOf(genes);
        draft.Load(genes);
        var current = pricing.Generalised(model.Load(draft.Times, softness), weight);
        steps = Math.Clamp(steps, 0, island.Remaining);
        island.Spend(steps);
        for (var step = 0; step < steps; step++)
        {
            var isMade = step == 0 ? moves.Follow(memes, random) : moves.Make(Mix[random.Below(Mix.Length)], random);
            if (!isMade)
                continue;
            var tried = model.Try(draft.Edits);
            var next = pricing.Generalised(tried, weight);
            if (Accepts(next - current, temperature, random))
            {
                current = next;
                model.Keep(tried);
                draft.Keep();
            }
            else
            {
                model.Undo(draft.Edits);
                draft.Undo();
            }
        }
        return Chromosome.Of(draft.Times, memes);
    }

    private static bool Accepts(double rise, double temperature, RandomStream random)
    {
        if (rise <= 0)
            return true;
        return rise < HopelessRise * temperature && rise < -temperature * Math.Log(1 - random.Fraction());
    }
}
