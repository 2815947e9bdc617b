using System.Text.Json.Nodes;
using RailGrid.Search;

namespace RailGrid.Planners;

/// <summary>An evolution as rounds for the farm: one round an epoch, one unit an island.</summary>
internal sealed class IslandSearch(EvolutionOptions options, int seed)
{
    public Archipelago Islands { get; } = new(options, seed);

    public SearchStatus Status
    {
        get
        {
            var plans = Islands.Front.Members.Count;
            var status = new SearchStatus("evolving", Islands.Done, Islands.Evaluations, plans, Islands.Hypervolume);
            return status.With(Islands.Front);
        }
    }

    /// <param name="unit">Wraps an order for the planner's island step, given what to do with the result.</param>
    public IEnumerable<Round> Rounds(Func<EpochOrder, Action<EpochResult>, Unit> unit)
    {
        Unit UnitOf(EpochOrder order) => unit(order, result => Islands.Merge(order.Island, result));
        return Islands.Orders().Select(orders => new Round(orders.Select(UnitOf)));
    }

    /// <summary>For <c>result.json</c>.</summary>
    public JsonObject Details() =>
        new()
        {
            ["budget"] = options.Evaluations,
            ["islands"] = options.Islands,
            ["population"] = options.Population,
            ["epoch_evaluations"] = options.EpochEvaluations,
            ["patience"] = options.Patience,
            ["epochs"] = Islands.Epochs,
            ["scored"] = Islands.Scored,
            ["stalled"] = Islands.HasStalled,
        };
}
