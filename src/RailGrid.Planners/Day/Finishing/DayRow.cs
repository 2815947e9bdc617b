using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's figures as they travel between units. Over several days they are the mean.</summary>
internal sealed record DayRow(Dictionary<string, double> Values, OrderedDictionary<string, double> ForABoard)
{
    private const string Peak = "peak_load";
    private const string LaterFirstTrains = "later_first_trains";
    private const string EarlierLastJourneys = "earlier_last_journeys";

    private static readonly string[] OfPassengers =
    [
        "origin_wait_min",
        "transfer_wait_min",
        "transfers",
        "left_behind",
        "unserved",
        Peak,
    ];

    internal double Unserved => Values["unserved"];

    /// <param name="changes">Null for today itself, or without one.</param>
    public static DayRow Of(Judgement[] days, ServiceChanges? changes)
    {
        var each = Array.ConvertAll(days, day => day.FiguresOnPaper());
        var values = each[0].Keys.ToDictionary(column => column, column => each.Average(day => day[column]));
        values[Peak] = each.Max(day => day[Peak]);
        values[ChangedTrips.Column] = days[0].ChangedTripCount;
        var repeats = HourlyRepeats.Of(days[0].Trips);
        values[HourlyRepeats.CountColumn] = repeats.Repeating;
        values[HourlyRepeats.ShareColumn] = 100 * repeats.Share;
        if (changes is not null)
        {
            values[LaterFirstTrains] = changes.LaterFirstTrains.Length;
            values[EarlierLastJourneys] = changes.EarlierLastJourneys.Length;
        }

        var forABoard = Array.ConvertAll(days, day => day.FiguresForABoard());
        var means = forABoard[0]
            .Keys.Select(column => KeyValuePair.Create(column, forABoard.Average(day => day[column])));
        return new DayRow(values, new(means));
    }

    /// <summary>Rounded, so that true ties are ties.</summary>
    /// <param name="expected">Null for the passenger time on paper.</param>
    public Fitness Objectives(Expectation? expected) =>
        new(Math.Round(Values["cost"], 6), Math.Round(expected?.Mean() ?? Values["passenger_min"], 6));

    /// <summary>In the columns of <c>front.csv</c>.</summary>
    public Figures ToFigures(string? eliteFor, Expectation? expected, TodaysReview? today)
    {
        Figure Decimal(string column) => new(Values[column]);
        Figure? Change(string column) => Figures.Change(Values[column], today?.Row.Values[column]);

        // Today may have more trips on one day of a group than on another.
        object? Count(string column) =>
            !Values.TryGetValue(column, out var count) ? null
            : double.IsInteger(count) ? (int)count
            : Decimal(column);

        var figures = new Figures
        {
            ["cost"] = Decimal("cost"),
            ["passenger_min"] = Decimal("passenger_min"),
            ["trainsets"] = Count("trainsets"),
            ["trips"] = Count("trips"),
            ["cost_change_pct"] = Change("cost"),
            ["passenger_min_change_pct"] = Change("passenger_min"),
            ["elite_for"] = eliteFor,
            ["train_min"] = Decimal("train_min"),
        };
        foreach (var column in OfPassengers.Append("empty_min"))
            figures[column] = Decimal(column);
        figures[LaterFirstTrains] = Count(LaterFirstTrains);
        figures[EarlierLastJourneys] = Count(EarlierLastJourneys);
        figures[Expectation.Column] = expected is null ? null : new Figure(expected.Mean());
        figures[$"{Expectation.Column}_change_pct"] = Figures.Change(expected?.Mean(), today?.Expected.Mean());
        figures[Roughness.Column] = new Figure(Values[Roughness.Column], 4);
        figures.AddForABoard(ForABoard, expected);
        figures[ChangedTrips.Column] = Count(ChangedTrips.Column);
        figures[InheritedConflicts.Column] = Count(InheritedConflicts.Column);
        figures[HourlyRepeats.CountColumn] = Count(HourlyRepeats.CountColumn);
        figures[HourlyRepeats.ShareColumn] = Decimal(HourlyRepeats.ShareColumn);
        return figures;
    }
}
