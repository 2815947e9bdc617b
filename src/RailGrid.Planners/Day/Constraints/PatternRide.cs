using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A pattern that goes from one station to another, with the seconds after its departure at which it leaves the one and
/// reaches the other.
/// </summary>
internal readonly record struct PatternRide(int Pattern, int Leaves, int Arrives)
{
    /// <summary>With any stops between.</summary>
    public static PatternRide[] Between(DayRules rules, int from, int to)
    {
        var rides = new List<PatternRide>();
        foreach (var (index, pattern) in rules.Patterns.Index())
        {
            var first = Array.FindIndex(pattern.Calls, call => call.Station == from);
            var last = first < 0 ? -1 : Array.FindIndex(pattern.Calls, first + 1, call => call.Station == to);
            if (last >= 0)
                rides.Add(new PatternRide(index, pattern.Calls[first].Departure, pattern.Calls[last].Arrival));
        }
        return [.. rides];
    }

    /// <summary>With no stop between.</summary>
    public static PatternRide[] Over(DayRules rules, Section section)
    {
        var rides = new List<PatternRide>();
        foreach (var (index, pattern) in rules.Patterns.Index())
        {
            var call = pattern.IndexOf([section.From, section.To]);
            if (call >= 0)
                rides.Add(new PatternRide(index, pattern.Calls[call].Departure, pattern.Calls[call + 1].Arrival));
        }
        return [.. rides];
    }

    /// <summary>The same for any two sets of rides on the same patterns.</summary>
    public static string KeyOf(PatternRide[] rides) => string.Join(' ', rides.Select(ride => ride.Pattern));

    /// <param name="demand">What a rule asks there, as the start of a sentence.</param>
    public static InfeasibleException NotServed(Location where, string demand) =>
        new(
            where,
            $"{demand}, and no line that is planned runs there",
            "Add one to day.lines or day.extra_lines, or drop the demand"
        );
}
