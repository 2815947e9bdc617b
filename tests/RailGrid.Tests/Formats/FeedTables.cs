using System.IO.Compression;

namespace RailGrid.Tests;

/// <summary>A feed without quoted cells, read by none of RailGrid's own code.</summary>
internal sealed class FeedTables
{
    private readonly Dictionary<string, List<Row>> tables = [];

    public FeedTables(string path)
    {
        using var zip = ZipFile.OpenRead(path);
        foreach (var entry in zip.Entries)
        {
            using var reader = new StreamReader(entry.Open());
            Texts[entry.Name] = reader.ReadToEnd();
            var lines = Texts[entry.Name].Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            tables[entry.Name[..^".txt".Length]] =
            [
                .. lines.Skip(1).Select(line => new Row(lines[0].Split(',').Zip(line.Split(',')).ToDictionary())),
            ];
        }
    }

    public Dictionary<string, string> Texts { get; } = [];

    public List<Row> this[string table] => tables.GetValueOrDefault(table, []);

    public HashSet<string> ServicesOn(DateOnly date)
    {
        var day = $"{date:yyyyMMdd}";
        var regular = this["calendar"]
            .Where(row =>
                row[$"{date.DayOfWeek}".ToLowerInvariant()] == "1"
                && string.CompareOrdinal(row["start_date"], day) <= 0
                && string.CompareOrdinal(day, row["end_date"]) <= 0
            );
        var exceptions = this["calendar_dates"]
            .Where(row => row["date"] == day)
            .ToLookup(row => row["exception_type"], row => row["service_id"]);
        return [.. regular.Select(row => row["service_id"]).Union(exceptions["1"]).Except(exceptions["2"])];
    }

    public List<Row> TripsOn(DateOnly date)
    {
        var running = ServicesOn(date);
        return this["trips"].FindAll(trip => running.Contains(trip["service_id"]));
    }

    public List<Row> CallsOf(Row trip) => [.. Calls[trip["trip_id"]]];

    /// <summary>Each block's trips follow each other, from where the last one ended.</summary>
    public void AssertBlocksCanBeWorked(DateOnly date)
    {
        foreach (var block in TripsOn(date).Where(trip => trip["block_id"] != "").GroupBy(trip => trip["block_id"]))
        {
            var duty = block
                .Select(CallsOf)
                .OrderBy(calls => calls[0]["departure_time"], StringComparer.Ordinal)
                .ToList();
            foreach (var (first, next) in duty.Zip(duty.Skip(1)))
            {
                Assert.Equal(first[^1]["stop_id"], next[0]["stop_id"]);
                Assert.True(
                    string.CompareOrdinal(first[^1]["arrival_time"], next[0]["departure_time"]) <= 0,
                    block.Key
                );
            }
        }
    }

    private ILookup<string, Row> Calls => field ??= this["stop_times"].ToLookup(call => call["trip_id"]);

    public sealed class Row(Dictionary<string, string> cells)
    {
        public string this[string column] => cells.GetValueOrDefault(column, "");

        public string Without(params string[] columns) =>
            string.Join(' ', cells.Where(cell => cell.Value != "" && !columns.Contains(cell.Key)));
    }
}
