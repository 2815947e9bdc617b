namespace RailGrid.Core;

/// <summary>Opposite trains are never on a single track at once, and meet only where there is a loop.</summary>
internal sealed class SingleTrackRule(IReadOnlyList<SingleSection> sections) : IRule
{
    public const string RuleName = "single track";

    public string Name => RuleName;

    /// <summary>Two trains that meet at a halt do so on the sections either side of it, and are named once.</summary>
    public IEnumerable<Violation> Check(Operation operation)
    {
        var meetings =
            from single in sections
            from pair in operation.Occupation.BothWays(single)
            where pair.First.Section != pair.Second.Section
            let seconds = single.Shortfall(
                single.HeldBy(pair.First).To - pair.First.DayStart,
                single.HeldBy(pair.Second).From - pair.First.DayStart
            )
            where seconds > 0
            orderby pair.Second.Enters
            select (Single: single, Pair: pair, Seconds: seconds);
        return meetings
            .GroupBy(own =>
                (
                    own.Pair.First.Day,
                    new[] { own.Pair.First.Trip.Name, own.Pair.Second.Trip.Name }
                        .Order(StringComparer.Ordinal)
                        .Aggregate((one, other) => $"{one}\n{other}")
                )
            )
            .Select(alike => alike.MinBy(own => own.Seconds))
            .Select(own => Explain(operation.Network, own.Single, own.Pair, own.Seconds));
    }

    private static Violation Explain(Network network, SingleSection single, Encounter pair, int seconds)
    {
        var (first, second) = pair;
        var station = second.Section.From;
        var fault =
            $"{pair.NameOf(second)} takes the single track {seconds} s before the opposite "
            + $"{pair.NameOf(first)} has cleared it";
        var why = single.IsHalt(station) ? $", and trains cannot meet at {network.Stations[station].Name}" : "";
        var time = single.HeldBy(second).From - second.DayStart;
        return new Violation(
            $"{network.Describe(second.Section)} at {Clock.Format(time)}: {fault}{why}",
            first.Trip.Name,
            second.Trip.Name
        )
        {
            Section = second.Section,
            Time = time,
            Where = single.Where,
        };
    }
}
