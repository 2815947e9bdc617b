namespace RailGrid.Core;

/// <summary>
/// At a station with no passing track, trains that go on over one section leave in the order in which they came. A
/// train that starts there may leave at any time.
/// </summary>
internal sealed class OvertakingRule(PassingPlaces places) : IRule
{
    public const string RuleName = "overtaking";

    public string Name => RuleName;

    /// <summary>
    /// It holds for trains that came by different tracks too. Otherwise each has a platform road of its own.
    /// </summary>
    public bool AtJunctions { get; init; }

    public IEnumerable<Violation> Check(Operation operation)
    {
        var network = operation.Network;
        var pairs = operation.Occupation.Within(seconds: 0).Select(InOrderOfRunning);
        return pairs
            .Where(pair => Overtakes(pair) && !places.HasPassingTrack(pair.First.Section.From))
            .OrderBy(pair => pair.First.Enters)
            .DistinctBy(pair => (pair.First.Section, pair.First.Trip.Name, pair.Second.Trip.Name))
            .Select(pair => Explain(network, pair));
    }

    /// <summary>Of two trains that leave together, the one that reaches the next station first is ahead.</summary>
    private static Encounter InOrderOfRunning(Encounter pair) =>
        pair.EntryGap == 0 && pair.ExitGap < 0 ? new Encounter(pair.Second, pair.First) : pair;

    private bool Overtakes(Encounter pair) =>
        (pair.First.CameBy, pair.Second.CameBy) is ({ } one, { } other)
        && (AtJunctions || one == other)
        && pair.Second.DrawsUp < pair.First.DrawsUp;

    private static Violation Explain(Network network, Encounter pair)
    {
        var (first, second) = pair;
        var station = network.Stations[first.Section.From].Name;
        var fault = $"{pair.NameOf(first)} overtakes {pair.NameOf(second)} at {station}, which has no passing track";
        var margins = $"it comes {first.DrawsUp - second.DrawsUp} s later, and leaves {pair.EntryGap} s sooner";
        return pair.Breaking(network, first.TimetabledEntry, $"{fault}: {margins}");
    }
}
