using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>One way to change a day. It knows no rule and no price: the draft prices whatever it does.</summary>
internal interface IMove
{
    /// <summary>False if it cannot be made. Its caller then undoes whatever it has begun.</summary>
    /// <param name="train">Where to begin. It is not movable if it only marks a place where a train is missing.</param>
    bool Try(Train train, RandomStream random);
}
