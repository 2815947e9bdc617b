using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Lays out a run over several days: each day's own result, and their recommended plans as one weekly timetable.
/// </summary>
internal static class DaysWriter
{
    public const string DaysFolder = "days";
    public const string CirculationFile = "circulation.csv";

    /// <param name="days">Each with a result, and its day as its one value.</param>
    public static ResultFiles Write(SweepFacts run, IReadOnlyList<PointOutcome> days)
    {
        var entries = days.Select(day => SweepWriter.Describe(run, day, FolderOf(day))).ToList();
        var summary = SweepWriter.Summary(run, days);
        summary["settings"] = days[0].Summary!["settings"]!.DeepClone();
        summary["settings"]!["period"]!.AsObject().Remove("day");
        summary["settings"]!["day"]!["days"] = new JsonArray([.. days.Select(day => JsonValue.Create(day.Values[0]))]);
        summary["days"] = new JsonArray([.. entries]);

        string[] columns =
        [
            .. entries.SelectMany(entry => entry["recommended"]!.AsObject().Select(cell => cell.Key)).Distinct(),
        ];
        var front = days.Zip(entries, object?[] (day, entry) =>
            [.. columns.Select(column => SweepWriter.Cell(entry["recommended"]![column])), day.Values[0]]
        );

        // Trips are renamed by day, so that the week has no two of one name.
        var trips = days.SelectMany(day =>
            Rows(day, TimetableFile.Shape.File)
                .Select(object?[] (row) => [Named(day, row[0]), .. row[1..], day.Values[0]])
        );
        var duties = days.SelectMany(day =>
            Rows(day, CirculationFile).Select(object?[] (row) => [row[0], Named(day, row[1])])
        );
        var files = new ResultFiles { [ResultWriter.SummaryFile] = ResultWriter.ToBytes(summary) };
        Sheet[] sheets =
        [
            new(ResultWriter.FrontFile, [.. columns, "day"], front),
            new(TimetableFile.Shape.File, [.. TimetableFile.Shape.Required, "days"], trips),
            new(CirculationFile, ["trainset", "trip"], duties),
        ];
        foreach (var sheet in sheets)
            files[sheet.File] = CsvWriter.ToBytes(sheet);
        foreach (
            var (path, contents) in days[0]
                .Files!.Where(file => file.Key.StartsWith(NetworkFiles.Folder + "/", StringComparison.Ordinal))
        )
        {
            files[path] = contents;
        }
        foreach (var day in days)
            files.AddUnder(FolderOf(day), day.Files!);
        return files;
    }

    private static string FolderOf(PointOutcome day) => $"{DaysFolder}/{day.Values[0]}";

    private static string Named(PointOutcome day, string trip) => $"{day.Values[0]}-{trip}";

    /// <summary>The rows of one of the recommended plan's files.</summary>
    private static IEnumerable<string[]> Rows(PointOutcome day, string file)
    {
        using var rows = new CsvRows(
            file,
            new StreamReader(new MemoryStream(day.Files![$"plans/{day.Summary!["recommended"]}/{file}"])),
            ','
        );
        rows.Read();
        while (rows.Read())
        {
            yield return
            [
                .. Enumerable.Range(0, rows.Width).Select(column => FormulaGuard.Remove(rows[column]).ToString()),
            ];
        }
    }
}
