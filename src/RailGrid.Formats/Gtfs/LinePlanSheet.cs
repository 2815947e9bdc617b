using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Makes the periodic, daily and weekly trains of a line plan from today's runs.</summary>
internal sealed class LinePlanSheet(Periods periods, Station[] stations)
{
    private static readonly string[] Header =
    [
        "train",
        "line",
        "direction",
        "mode",
        "period",
        "days",
        "stops",
        "seats",
        "mandatory",
    ];
    private readonly List<CountedTrain> trains = [];

    /// <summary>
    /// Counts the runs of each stop pattern by period and day. As many as there are in every period of every day are
    /// periodic. Of a period's others, as many as there are on every day are daily, and the rest are weekly.
    /// </summary>
    public void Add(Pattern line, List<FeedRun> runs)
    {
        foreach (var alike in runs.GroupBy(StopList))
        {
            var leaving = alike.ToLookup(run => periods.At(run.Stops[0].Departure));
            int Count(int period, Days day) => leaving[period].Count(run => run.Days.Includes(day));

            var periodic = Enumerable.Range(0, periods.Count).Min(period => Week.Each.Min(day => Count(period, day)));
            trains.AddRange(Enumerable.Repeat(new CountedTrain(line, alike.Key, null, Days.All), periodic));
            foreach (var period in leaving.Select(together => together.Key))
            {
                var most = Week.Each.Max(day => Count(period, day));
                for (var nth = periodic + 1; nth <= most; nth++)
                {
                    var days = Week.Each.Where(day => Count(period, day) >= nth).Combined();
                    trains.Add(new CountedTrain(line, alike.Key, period, days));
                }
            }
        }
    }

    /// <summary>As in "2 periodic, 14 daily".</summary>
    public string Counts() => string.Join(", ", ByMode().Select(mode => $"{mode.Count():N0} {mode.Key}"));

    public Sheet ToSheet(string file) => new(file, Header, [.. ByMode().SelectMany(mode => mode.Select(Row))]);

    private string StopList(FeedRun run) => string.Join(' ', run.Stops.Select(stop => stations[stop.Station].Id));

    /// <summary>The periodic trains, the daily and then the weekly, each by period.</summary>
    private IEnumerable<IGrouping<string, CountedTrain>> ByMode() =>
        trains
            .OrderBy(train => (train.Period is not null, train.Days != Days.All, train.Period))
            .GroupBy(train => train.Mode);

    private object?[] Row(CountedTrain train, int indexInMode) =>
        [
            $"{char.ToUpperInvariant(train.Mode[0])}{indexInMode + 1}",
            train.Line.Line,
            train.Line.Direction,
            train.Mode,
            train.Period is { } period ? Clock.Short(periods.StartOf(period)) : null,
            Week.Format(train.Days),
            train.Stops,
            null, // A feed has no seats,
            0, // and makes no train mandatory.
        ];

    /// <param name="Period">Null for a train that runs in every one.</param>
    private sealed record CountedTrain(Pattern Line, string Stops, int? Period, Days Days)
    {
        public string Mode =>
            this switch
            {
                { Period: null } => "periodic",
                { Days: Days.All } => "daily",
                _ => "weekly",
            };
    }
}
