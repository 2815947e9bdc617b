using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>The files that tell one period of a plan.</summary>
/// <param name="times">By event.</param>
internal sealed class PeriodSheets(PeriodicModel model, int[] times)
{
    /// <summary>The passengers on a change that is not worth a row.</summary>
    private const double Nobody = 0.005;

    private readonly EventNetwork network = model.Network;

    /// <summary>In TimPassLib's form, whose separator and comment make it one column to a CSV writer.</summary>
    public static Sheet Events(IEnumerable<(int Id, int Time)> events) =>
        new("events.csv", ["# event_id; time"], events.Select(object?[] (own) => [$"{own.Id}; {own.Time}"]));

    /// <summary>What each event is. Each train's come together, in running order.</summary>
    public Sheet Minutes(IEnumerable<(int Id, PeriodicEvent Event, double Minute)> events)
    {
        object?[] Row(int id, PeriodicEvent own, double minute) =>
            [
                id,
                own.Train.Way.Line,
                own.Train.Way.Direction,
                own.Train.Number,
                model.Scenario.Network.Stations[own.Station].Id,
                own.IsDeparture ? "departure" : "arrival",
                new Figure(minute),
            ];

        string[] header = ["event_id", "line", "direction", "train", "station", "type", "minute"];
        return new Sheet("minutes.csv", header, events.Select(own => Row(own.Id, own.Event, own.Minute)));
    }

    /// <summary>The changes that passengers make by the search's own routes, each with its mean time.</summary>
    /// <param name="minutesOf">From the arrival to the departure, given the steps between them.</param>
    public Sheet Interchanges(Func<PeriodicActivity, int, double> minutesOf)
    {
        var draft = new PeriodicDraft(model);
        draft.Load(model.Groups.GroupTimes(times), new PeriodicPrices(Scale: 1, Trainset: 0));
        var made =
            from own in network.Activities.Index()
            let passengers = (double)draft.Weights.Linear[own.Index]
            where own.Item.Kind == ActivityKind.Change && passengers >= Nobody
            let arrival = network.Events[own.Item.From]
            let minutes = minutesOf(own.Item, own.Item.Lower + network.Slack(own.Item, times))
            group (passengers, minutes) by (
                arrival.Station,
                From: arrival.Train.Way,
                To: network.Events[own.Item.To].Train.Way
            );
        var rows =
            from change in made
            let passengers = change.Sum(own => own.passengers)
            orderby change.Key.Station, passengers descending
            select new object?[]
            {
                model.Scenario.Network.Stations[change.Key.Station].Id,
                change.Key.From.Line,
                change.Key.From.Direction,
                change.Key.To.Line,
                change.Key.To.Direction,
                new Figure(passengers),
                new Figure(change.Sum(own => own.passengers * own.minutes) / passengers),
            };
        string[] header =
        [
            "station",
            "from_line",
            "from_direction",
            "to_line",
            "to_direction",
            "passengers",
            "change_min",
        ];
        return new Sheet("interchanges.csv", header, [.. rows]);
    }
}
