using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="LockedTripRule"/>.</summary>
internal sealed class LockedTrains(LockedTrips locked) : IDraftConstraint
{
    public bool Survives(Draft draft)
    {
        foreach (var (pattern, time, added) in draft.Edits)
        {
            if (!added && locked.Has(new Departure(pattern, time)))
                return false;
        }
        return true;
    }
}
