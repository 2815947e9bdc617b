using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>Chooses what to shift. The <see cref="Retimer"/> then finds how far.</summary>
internal interface IPeriodicMove
{
    /// <summary>False if there is nothing worth shifting.</summary>
    /// <param name="selection">Empty.</param>
    bool Select(Selection selection, int[] times, RandomStream random);
}
