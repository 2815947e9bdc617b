using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a scenario's <c>demand.csv</c>.</summary>
internal static class DemandReader
{
    public static readonly TableShape Shape = new(
        Demand.File,
        ["origin", "destination", "passengers"],
        ["start", "end", "day"]
    );

    public static Demand Read(TableCursor row, Network network)
    {
        var origin = row.Column("origin");
        var destination = row.Column("destination");
        var passengers = row.Column("passengers");
        var start = row.Column("start");
        var end = row.Column("end");
        var day = row.Column("day");
        // timetable.csv calls the same column "days", and ignoring it would add a week's demand into one day.
        if (!day.Exists)
            day = row.Column("days");
        var flows = new List<Flow>();
        var days = new List<Days>();
        row.ForEachRow(() =>
        {
            var flow = new Flow(
                row.Station(origin, network),
                row.Station(destination, network),
                row.IsBlank(start) ? Flow.Open : row.Time(start),
                row.IsBlank(end) ? Flow.Open : row.Time(end),
                row.Number(passengers)
            );
            if (flow.End != Flow.Open && flow.End <= flow.Start)
            {
                throw row.Invalid(
                    end,
                    $"is not after start '{row[start]}'",
                    "Correct one; a time after midnight is written 24:30"
                );
            }
            days.Add(row.Days(day));
            flows.Add(flow);
        });
        Flow[] On(Days wanted) => [.. flows.Where((_, index) => days[index].Includes(wanted))];
        var isDated = days.Exists(some => some != Days.All);
        return new Demand(isDated, On);
    }
}
