using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each driver's day, as a card to hand out.</summary>
internal static class DutyCardPage
{
    private static readonly string[] Header = ["What", "From", "Starts", "To", "Ends", "Trainset", "Run", "Piece"];

    /// <summary>None if the plan has no duties.</summary>
    public static IEnumerable<Page> Of(StoredPlan plan)
    {
        var cards = plan.DutyEvents.GroupBy(own => own.Duty).SelectMany(duty => Card([.. duty], plan.Network));
        return plan.DutyEvents is [] ? [] : [new Page("Duty cards", [14, 30, 10, 30, 10, 10, 30, 10], cards)];
    }

    private static IEnumerable<PageRow> Card(List<DutyEvent> events, Network network)
    {
        var unpaid = events.Where(own => own.Kind == CrewSheets.UnpaidBreak).Sum(own => own.End - own.Start);
        var paid = events[^1].End - events[0].Start - unpaid;
        yield return new PageRow(
            [
                $"Duty {events[0].Duty}: {Clock.Short(events[0].Start)} to {Clock.Short(events[^1].End)}, "
                    + $"{paid / 60.0:N0} paid minutes",
            ],
            Look.Title
        );
        yield return new PageRow(Header, Look.Heading);
        foreach (var own in events)
        {
            object?[] cells =
            [
                own.Kind,
                network.Stations[own.From].Name,
                new ClockTime(own.Start),
                own.Piece is null && own.To == own.From ? null : network.Stations[own.To].Name,
                new ClockTime(own.End),
                own.Trainset,
                own.Trip,
                own.Piece,
            ];
            yield return new PageRow(cells, own.Piece is null ? Look.Aside : Look.Plain);
        }
        yield return new PageRow([]);
    }
}
