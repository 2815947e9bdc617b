namespace RailGrid.Core;

/// <summary>One of two timetables that are compared, as the judge and the checker find it.</summary>
internal sealed class Contender(string name, Judgement[] days, IReadOnlyList<Violation> faults)
{
    /// <summary>Over several days, the largest of these counts. A share is their mean, and the rest add up.</summary>
    private static readonly string[] Peaks = ["peak_load", "trainsets"];

    private readonly OrderedDictionary<string, double>[] figures = Array.ConvertAll(days, RoundedFigures);

    public string Name => name;

    public Judgement[] Days => days;

    public IReadOnlyList<Violation> Faults => faults;

    /// <summary>Those that <c>evaluate</c> gives.</summary>
    public IEnumerable<string> Columns => figures[0].Keys;

    /// <summary>Of all its days together.</summary>
    public Expectation Expected => Expectation.SumOf(days.Select(day => day.Expected));

    public double Total(string column)
    {
        var daily = figures.Select(day => day[column]);
        if (AddsUp(column))
            return daily.Sum();
        return Peaks.Contains(column) ? daily.Max() : daily.Average();
    }

    /// <summary>Of the average day. Null if it is not known.</summary>
    public double? OfADay(string column) =>
        figures[0].ContainsKey(column) ? Total(column) / (AddsUp(column) ? days.Length : 1) : null;

    public double On(int day, string column) => figures[day][column];

    private static bool AddsUp(string column) => !Peaks.Contains(column) && column != HourlyRepeats.ShareColumn;

    /// <summary>Two sums of the same passengers differ in their last bits, which must not pass for a change.</summary>
    private static OrderedDictionary<string, double> RoundedFigures(Judgement day) =>
        new(day.Figures().Select(figure => KeyValuePair.Create(figure.Key, Math.Round(figure.Value, 4))));
}
