namespace RailGrid.Core;

/// <summary>
/// Among the trips that run all of a line in one direction, a gap differs from the one before only so often.
/// </summary>
internal sealed class RegularHeadwayRule(int mostChanges, Location where) : IRule
{
    public const string RuleName = "regular headways";

    public string Name => RuleName;

    /// <param name="times">Departures, in order.</param>
    public static int Changes(ReadOnlySpan<int> times)
    {
        var changes = 0;
        for (var train = 2; train < times.Length; train++)
            changes += times[train] - times[train - 1] == times[train - 1] - times[train - 2] ? 0 : 1;
        return changes;
    }

    public static int Changes(Pattern pattern, IEnumerable<Trip> trips) =>
        Changes([.. trips.Where(pattern.IsRunBy).Select(trip => trip.Origin.Departure).Order()]);

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var pattern in operation.Network.Patterns)
        {
            var changes = Changes(pattern, operation.Trips);
            if (changes > mostChanges)
            {
                yield return new Violation(
                    $"{pattern.Line}/{pattern.Direction} changes its headway {changes} times, "
                        + $"and may {mostChanges} times"
                )
                {
                    Where = where,
                };
            }
        }
    }
}
