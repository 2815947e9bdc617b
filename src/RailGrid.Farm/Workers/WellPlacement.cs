using Orleans.Runtime.Placement;

namespace RailGrid.Farm;

/// <summary>How every grain is placed: on a silo that is well, and if its caller names one, on that.</summary>
[GenerateSerializer, Immutable, Alias("well-placement")]
internal sealed class WellPlacement : PlacementStrategy
{
    /// <summary>
    /// Places a grain anew, as the call under way would. One that only stepped down would be activated here again, by
    /// callers that remember where it was.
    /// </summary>
    public static void Move(IGrainContext grain) => grain.Migrate(RequestContext.Entries.ToDictionary());

    public sealed class Director(Roster roster) : IPlacementDirector
    {
        public Task<SiloAddress> OnAddActivation(
            PlacementStrategy strategy,
            PlacementTarget target,
            IPlacementContext context
        )
        {
            var compatible = context.GetCompatibleSilos(target);
            var usable = compatible.Intersect(roster.Usable.Select(silo => silo.Address)).ToArray();
            var open = usable.Length > 0 ? usable : compatible;
            var named = IPlacementDirector.GetPlacementHint(target.RequestContextData, open);
            return Task.FromResult(named ?? open[Random.Shared.Next(open.Length)]);
        }
    }

    /// <summary>Has a grain on an unwell silo move at its next call, which comes within a second.</summary>
    public sealed class Evacuation(Roster roster) : IIncomingGrainCallFilter
    {
        public Task Invoke(IIncomingGrainCallContext context)
        {
            if (context.Grain is not Grain || roster.ReasonToGiveUp is not { } cause)
                return context.Invoke();
            Move(context.TargetContext);
            throw new OutageException($"work is moving from a worker that is unwell: {cause}");
        }
    }
}
