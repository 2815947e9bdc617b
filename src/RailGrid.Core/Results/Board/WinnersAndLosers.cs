using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>Who pays for a plan's average: by station, by pair of stations, and by line.</summary>
internal sealed class WinnersAndLosers(Network network, Judgement today, Judgement plan)
{
    public const string PairsFile = "by_pair.csv";

    /// <summary>A change that passengers notice.</summary>
    private const int Noticed = 2 * Clock.Minute;

    /// <summary>A smaller loss is not worth a board's time.</summary>
    private const int LeastLoss = 5;

    private const int MostNamed = 3;

    private readonly JourneyChanges changes = plan.ChangesFrom(today);

    private LineHour[] ByLine => field ??= new LineJourneys(network, today.Trips, plan.Trips).Of(changes);

    public Sheet[] Sheets()
    {
        static object?[] Cells(JourneyChange change) =>
            [
                new Figure(change.Passengers),
                new Figure(change.Mean, 1),
                new Figure(change.Todays / change.Passengers, 1),
            ];
        string[] figures = ["passengers", "change_s", "today_journey_s"];
        var stations =
            from own in changes.ByStationAndHour
            select (object?[])[network.Stations[own.Station].Id, own.Hour, .. Cells(own.Change)];
        var pairs =
            from origin in Enumerable.Range(0, changes.Stations)
            from pair in changes
                .From(origin)
                .AggregateBy(own => own.Destination, default(JourneyChange), (sum, own) => sum + own.Change)
            orderby origin, pair.Key
            select (object?[])[network.Stations[origin].Id, network.Stations[pair.Key].Id, .. Cells(pair.Value)];
        var lines =
            from own in ByLine
            select (object?[])
                [own.Line, own.Hour, .. Cells(own.Change), new Figure(own.Trains, 1), new Figure(own.TodaysTrains, 1)];
        return
        [
            new("by_station.csv", ["station", "hour", .. figures], stations),
            new(PairsFile, ["origin", "destination", .. figures], pairs),
            new("by_line.csv", ["line", "hour", .. figures, "trains", "today_trains"], lines),
            HourlyTrains.Of(network, today.Trips, plan.Trips),
        ];
    }

    public Description Describe()
    {
        var (gaining, losing) = Shares();
        string?[] sentences =
        [
            $"Winners and losers, with trains on time: {gaining:0.0%} of passengers gain over two minutes "
                + $"door to door, and {losing:0.0%} lose over two minutes.",
            Worst(
                "lines",
                ByLine,
                own => own.Change,
                own =>
                    $"{own.Line} at {Hour(own.Hour)} (+{own.Change.Mean:0} s, "
                    + $"with {own.Trains:0.#} trains an hour for today's {own.TodaysTrains:0.#})"
            ),
            Worst("hours", ByHour(), own => own.Value, own => $"{Hour(own.Key)} (+{own.Value.Mean:0} s)"),
            Worst(
                "stations",
                changes.ByStationAndHour,
                own => own.Change,
                own =>
                    $"{network.Stations[own.Station].Name} at {Hour(own.Hour)} (+{own.Change.Mean:0} s for "
                    + $"{own.Change.Passengers:N0} passengers)"
            ),
            Greatest(),
        ];
        string[] said = [.. sentences.OfType<string>()];
        var data = new JsonObject
        {
            ["summary"] = new JsonArray([.. said.Select(sentence => JsonValue.Create(sentence))]),
            ["gain_pct"] = Math.Round(100 * gaining, 2),
            ["lose_pct"] = Math.Round(100 * losing, 2),
            ["most_loss_s"] = Math.Round(changes.ByStationAndHour.Max(own => (double?)own.Change.Mean) ?? 0, 1),
        };
        return new Description(said, data);
    }

    private static string Hour(int hour) => Clock.Short(hour * Clock.Hour);

    /// <summary>By the time lost in all, since a handful of night passengers would otherwise fill the list.</summary>
    private static string? Worst<T>(
        string what,
        IEnumerable<T> all,
        Func<T, JourneyChange> change,
        Func<T, string> words
    )
    {
        var losing = all.Where(own => change(own).Mean >= LeastLoss).OrderByDescending(own => change(own).Seconds);
        return losing.Any() ? $"Worst-hit {what}: {string.Join("; ", losing.Take(MostNamed).Select(words))}." : null;
    }

    private IEnumerable<KeyValuePair<int, JourneyChange>> ByHour() =>
        changes.ByStationAndHour.AggregateBy(own => own.Hour, default(JourneyChange), (sum, own) => sum + own.Change);

    private string? Greatest()
    {
        var worst = changes.ByStationAndHour.DefaultIfEmpty().MaxBy(own => own.Change.Mean);
        return worst.Change.Mean < LeastLoss
            ? null
            : $"The greatest loss from any station in any hour is {worst.Change.Mean:0} s, "
                + $"from {network.Stations[worst.Station].Name} at {Hour(worst.Hour)}.";
    }

    /// <summary>
    /// Each passenger counts with the mean of their pair and hour, since nobody comes at one fixed second.
    /// </summary>
    private (double Gaining, double Losing) Shares()
    {
        double all = 0;
        double gaining = 0;
        double losing = 0;
        foreach (var (_, _, change) in Enumerable.Range(0, changes.Stations).SelectMany(changes.From))
        {
            all += change.Passengers;
            gaining += change.Mean < -Noticed ? change.Passengers : 0;
            losing += change.Mean > Noticed ? change.Passengers : 0;
        }
        return all > 0 ? (gaining / all, losing / all) : (0, 0);
    }
}
