using RailGrid.Core;

namespace RailGrid.Tests;

/// <summary>A plan's trips and empty runs, read from its files with none of the product's readers.</summary>
internal sealed class WrittenDuties
{
    public WrittenDuties(string plan)
    {
        static int Seconds(string clock) => SyntheticFeed.At(clock);
        var trips = ReportReader.Sheet(Path.Combine(plan, "timetable.csv"));
        var empty = ReportReader.Sheet(Path.Combine(plan, "empty_runs.csv"));
        var calls = trips
            .Concat(empty)
            .ToLookup(row => row["trip"], row => (row["station"], Seconds(row["arrival"]), Seconds(row["departure"])));
        var worked = ReportReader
            .Sheet(Path.Combine(plan, "circulation.csv"))
            .Concat(empty)
            .DistinctBy(row => row["trip"]);
        Duties =
        [
            .. worked
                .GroupBy(row => row["trainset"], row => calls[row["trip"]].ToArray())
                .Select(duty => duty.OrderBy(run => run[0].Item3).ToArray()),
        ];
    }

    /// <summary>By trainset, run and call.</summary>
    public (string Station, int Arrival, int Departure)[][][] Duties { get; }

    /// <summary>When each train that calls at two stations leaves the one and reaches the other, in order.</summary>
    /// <param name="stations">As in "A D".</param>
    public List<TimeRange> Between(string stations) =>
        [
            .. from run in Duties.SelectMany(duty => duty)
            from start in run.Where(call => call.Station == stations.Split(' ')[0])
            from end in run.Where(call => call.Station == stations.Split(' ')[1] && call.Arrival > start.Departure)
            orderby start.Departure
            select new TimeRange(start.Departure, end.Arrival),
        ];
}
