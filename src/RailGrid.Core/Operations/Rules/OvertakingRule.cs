namespace RailGrid.Core;

/// <summary>
/// At a station with no passing track, trains that go on over one section leave in the order in which they came. A
/// train that starts there may leave at any time.
/// </summary>
internal sealed class OvertakingRule : IRule
{
    public string Name => "overtaking";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var network = operation.Network;
        var pairs = operation.Occupation.Within(seconds: 0).Select(InOrderOfRunning);
        return pairs
            .Where(pair => Overtakes(pair) && !network.Stations[pair.First.Section.From].Overtaking)
            .OrderBy(pair => pair.First.Enters)
            .DistinctBy(pair => (pair.First.Section, pair.First.Trip.Name, pair.Second.Trip.Name))
            .Select(pair => Explain(network, pair));
    }

    /// <summary>Of two trains that leave together, the one that reaches the next station first is ahead.</summary>
    private static Encounter InOrderOfRunning(Encounter pair) =>
        pair.EntryGap == 0 && pair.ExitGap < 0 ? new Encounter(pair.Second, pair.First) : pair;

    private static bool Overtakes(Encounter pair) =>
        !pair.First.Starts && !pair.Second.Starts && pair.Second.DrawsUp < pair.First.DrawsUp;

    private static Violation Explain(Network network, Encounter pair)
    {
        var (first, second) = pair;
        var station = network.Stations[first.Section.From].Id;
        var fault = $"{pair.NameOf(first)} overtakes {pair.NameOf(second)} at {station}, which has no passing track";
        return pair.Breaking(network, first.TimetabledEntry, fault);
    }
}
