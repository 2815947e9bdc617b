namespace RailGrid.Core;

/// <summary>No section opens later than today, and no last journey leaves earlier, by more than some slack.</summary>
internal sealed class SpanRule(SpanToKeep span) : IRule
{
    public const string RuleName = "span";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var today in span.FirstTrains)
        {
            var section = new Section(today.Origin, today.Target);
            var time = operation.Span.FirstTrainOver(section);
            if (!(time <= today.Departure + span.Slack))
                yield return Explain(operation.Network, "first train", section, time, today.Departure);
        }
        foreach (var rides in span.LastJourneys)
        {
            var pair = new Section(rides[0].First.Origin, rides[^1].Last.Target);
            var time = operation.Span.LastJourneysTo[pair.To].From(pair.From);
            if (!(time >= rides[0].First.Departure - span.Slack))
                yield return Explain(operation.Network, "last journey", pair, time, rides[0].First.Departure);
        }
    }

    private Violation Explain(Network network, string what, Section between, int? time, int today)
    {
        var now = time is { } known ? $"leaves at {Clock.Short(known)}" : "is gone";
        return new Violation(
            $"the {what} from {network.Describe(between)} {now}, and today's leaves at {Clock.Short(today)}"
        )
        {
            Section = between,
            Time = today,
            Where = span.Where,
        };
    }
}
