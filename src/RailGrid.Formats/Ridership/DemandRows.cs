using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A flow, and the days for which it holds.</summary>
internal readonly record struct DayFlow(Days Days, Flow Flow);

/// <summary>Flows as the rows of <c>demand.csv</c>, with what they add up to.</summary>
internal sealed class DemandRows(Scenario scenario)
{
    /// <summary>Few enough to stay off the heap of large objects.</summary>
    private const int RowsAtOnce = 1024;
    private readonly TimeRange period = new(scenario.Start, scenario.End);

    /// <summary>By the second, since millions of rows share a few times.</summary>
    private readonly string?[] clockTexts = new string?[2 * Clock.Latest];
    private readonly double[] sums = new double[(int)Days.All + 1];
    private readonly string[] dayTexts =
    [
        .. Enumerable.Range(0, (int)Days.All + 1).Select(days => Week.Format((Days)days)),
    ];

    /// <summary>
    /// The passengers of each day. Known once they have been written, as is <see cref="OutsidePeriod"/>.
    /// </summary>
    public SortedDictionary<Days, double> Written =>
        new(sums.Index().Where(sum => sum.Item > 0).ToDictionary(sum => (Days)sum.Index, sum => sum.Item));

    public double OutsidePeriod { get; private set; }

    /// <summary>
    /// Passengers who were counted as they left had entered a journey earlier, to the nearest minute.
    /// </summary>
    public static IEnumerable<DayFlow> Of(Tally tally, JourneyTimes journeys)
    {
        foreach (var interval in tally.Intervals.OrderBy(interval => (interval.Days, interval.Start, interval.End)))
        {
            var width = interval.End!.Value - interval.Start;
            foreach (var (origin, destination, passengers) in tally.Flows(interval))
            {
                var seconds = interval.AreExits ? journeys.Between(origin, destination) : 0;
                var start = Math.Max(0, interval.Start - (seconds + Clock.Minute / 2) / Clock.Minute * Clock.Minute);
                yield return new DayFlow(
                    interval.Days,
                    new Flow(origin, destination, start, start + width, passengers)
                );
            }
        }
    }

    /// <param name="kept">Rows of the earlier demand, which do not count as written.</param>
    public void Write(IEnumerable<DayFlow> flows, IEnumerable<DayFlow> kept, Stream file)
    {
        CsvWriter.Write(
            [
                ["day", "origin", "destination", "start", "end", "passengers"],
            ],
            file
        );
        byte[] Lines(DayFlow[] rows)
        {
            using var text = new MemoryStream();
            CsvWriter.Write(rows.Select(Row), text);
            return text.ToArray();
        }

        // Making text of millions of rows is most of the writing, so all the cores share it.
        var making = new Queue<Task<byte[]>>();
        foreach (var rows in kept.Concat(flows.Select(Count)).Chunk(RowsAtOnce))
        {
            making.Enqueue(Task.Run(() => Lines(rows)));
            if (making.Count > 2 * Environment.ProcessorCount)
                file.Write(making.Dequeue().GetAwaiter().GetResult());
        }
        foreach (var text in making)
            file.Write(text.GetAwaiter().GetResult());
    }

    private DayFlow Count(DayFlow row)
    {
        var flow = row.Flow;
        sums[(int)row.Days] += flow.Passengers;
        OutsidePeriod +=
            flow.Passengers * (1 - period.SecondsOf(flow.Start, flow.End) / (double)(flow.End - flow.Start));
        return row;
    }

    private object?[] Row(DayFlow row)
    {
        var (origin, destination, start, end, passengers) = row.Flow;
        var stations = scenario.Network.Stations;

        // Whole numbers print several times faster as such.
        var count = double.IsInteger(passengers) ? (long)passengers : (object)Math.Round(passengers, 6);
        return [dayTexts[(int)row.Days], stations[origin].Id, stations[destination].Id, Text(start), Text(end), count];
    }

    private string? Text(int time)
    {
        if (time == Flow.Open)
            return null;
        clockTexts[time] ??= Clock.Short(time);
        return clockTexts[time];
    }
}
