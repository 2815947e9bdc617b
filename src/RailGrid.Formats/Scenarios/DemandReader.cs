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

    /// <summary>Other headings of the optional columns. Ignoring one would add a week's demand into one day.</summary>
    public static readonly Dictionary<string, string> Synonyms = new()
    {
        ["days"] = "day",
        ["start_time"] = "start",
        ["end_time"] = "end",
    };

    public static Demand Read(TableCursor row, Network network)
    {
        var rows = Rows(row, network);
        Flow[] On(Days wanted) => [.. rows.Where(one => one.Days.Includes(wanted)).Select(one => one.Flow)];
        var isDated = rows.Exists(one => one.Days != Days.All);
        return new Demand(isDated, On);
    }

    /// <summary>Refuses a file that no scenario could use, whatever its stations.</summary>
    public static void RequirePassengers(InputFile file)
    {
        using var row = TableReader.OpenQuietly(file, Shape, ReadOptions.Quiet);
        new ExtraColumns(row, Shape, _ => { }).Review();
        if (!Rows(row, column => row.Text(column).GetHashCode()).Exists(one => one.Flow.Passengers > 0))
        {
            throw new InputException(new(file.Name), "it has no passengers", "Check the file").Coded(
                FaultCodes.NoPassengers
            );
        }
    }

    public static List<DayFlow> Rows(TableCursor row, Network network) =>
        Rows(row, column => row.Station(column, network));

    private static List<DayFlow> Rows(TableCursor row, Func<Column, int> stationIn)
    {
        Column Optional(string name) =>
            row.Column(name) is { Exists: true } own
                ? own
                : row.Column(Synonyms.Single(pair => pair.Value == name).Key);

        var origin = row.Column("origin");
        var destination = row.Column("destination");
        var passengers = row.Column("passengers");
        var start = Optional("start");
        var end = Optional("end");
        var day = Optional("day");
        var rows = new List<DayFlow>();
        row.ForEachRow(() =>
        {
            var flow = new Flow(
                stationIn(origin),
                stationIn(destination),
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
            rows.Add(new DayFlow(row.Days(day), flow));
        });
        return rows;
    }
}
