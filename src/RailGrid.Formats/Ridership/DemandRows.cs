using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A tally as the rows of <c>demand.csv</c>, with what they add up to.</summary>
/// <param name="times">Null for a matrix.</param>
/// <param name="forEveryDay">The rows are written without their day.</param>
internal sealed class DemandRows(Tally tally, Scenario scenario, RowTimes? times, bool forEveryDay)
{
    private readonly JourneyTimes? journeys = times is { IsExit: true } ? new JourneyTimes(scenario.Network) : null;
    private readonly TimeRange period = new(scenario.Start, scenario.End);

    /// <summary>By the second, since millions of rows share a few times.</summary>
    private readonly string?[] clockTexts = new string?[2 * Clock.Latest];

    /// <summary>
    /// The passengers of each day. Known once the sheet has been written, as is <see cref="OutsidePeriod"/>.
    /// </summary>
    public SortedDictionary<Days, double> Written { get; } = [];

    public double OutsidePeriod { get; private set; }

    public Sheet ToSheet()
    {
        var inOrder = tally.Intervals.OrderBy(interval => (interval.Days, interval.Start, interval.End));
        string[] header = ["day", "origin", "destination", "start", "end", "passengers"];
        return new Sheet(Demand.File, header, inOrder.SelectMany(RowsOf));
    }

    private IEnumerable<object?[]> RowsOf(TallyInterval interval)
    {
        var stations = scenario.Network.Stations;
        var days = forEveryDay ? Days.All : interval.Days;
        var day = Week.Format(days);
        var width = interval.End - interval.Start ?? times!.Interval;
        var sum = 0.0;
        foreach (var (origin, destination, passengers) in tally.Flows(interval))
        {
            var start = Math.Max(0, interval.Start - MovedBack(origin, destination));
            var end = start + width;
            sum += passengers;
            OutsidePeriod += passengers * (1 - period.SecondsOf(start, end) / (double)width);

            // Whole numbers print several times faster as such.
            var count = double.IsInteger(passengers) ? (long)passengers : (object)Math.Round(passengers, 6);
            yield return [day, stations[origin].Id, stations[destination].Id, Text(start), Text(end), count];
        }
        Written[days] = Written.GetValueOrDefault(days) + sum;
    }

    /// <summary>
    /// Passengers who were counted as they left had entered a journey earlier, to the nearest minute.
    /// </summary>
    private int MovedBack(int origin, int destination)
    {
        var seconds = journeys?.Between(origin, destination) ?? 0;
        return (seconds + Clock.Minute / 2) / Clock.Minute * Clock.Minute;
    }

    private string Text(int time)
    {
        clockTexts[time] ??= Clock.Short(time);
        return clockTexts[time]!;
    }
}
