namespace RailGrid.Core;

/// <summary>Two consecutive trains that enter or leave a section too close together, or swap places in it.</summary>
internal sealed record Conflict(Hop First, Hop Second)
{
    public string Describe(Network network, IReadOnlyList<Trip> trips)
    {
        var entering = Second.Departure - First.Departure;
        var leaving = Second.Arrival - First.Arrival;
        var how =
            leaving < 0 ? "swap places"
            : entering <= leaving ? $"leave {entering} s apart"
            : $"arrive {leaving} s apart";
        return $"{network.Describe(new(First.Origin, First.Target))} at {Clock.Format(First.Departure)}: "
            + $"{trips[First.Trip].Name} and {trips[Second.Trip].Name} {how}";
    }
}

/// <summary>
/// Checks the safety headway on a finished timetable. No search uses this code, so it can catch a search's mistakes.
/// </summary>
internal static class SafetyRule
{
    public static List<Conflict> Conflicts(IReadOnlyList<Trip> trips, int safetyHeadway)
    {
        var conflicts = new List<Conflict>();
        var lastIn = new Dictionary<Section, Hop>();
        foreach (var hop in Hop.InOrder(trips))
        {
            var section = new Section(hop.Origin, hop.Target);
            if (
                lastIn.TryGetValue(section, out var ahead)
                && Math.Min(hop.Departure - ahead.Departure, hop.Arrival - ahead.Arrival) < safetyHeadway
            )
            {
                conflicts.Add(new Conflict(ahead, hop));
            }
            lastIn[section] = hop;
        }
        return conflicts;
    }
}
