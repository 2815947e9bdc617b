using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds the timetable that a user means: today's, a file, a workbook, a feed, a plan's folder, or a result's own
/// choice.
/// </summary>
internal static class TimetableSource
{
    public const string Today = "today";

    /// <param name="root">A folder of a server's own, which no message may name.</param>
    public static GivenTimetable Read(string source, Scenario scenario, ReadOptions options, string? root = null)
    {
        if (source.Equals(Today, StringComparison.OrdinalIgnoreCase))
        {
            if (scenario.Timetable.Length > 0)
                return new GivenTimetable(Today, scenario.Timetable, null);
            throw new InputException(
                new(Scenario.TimetableFile),
                "the scenario has no timetable of today's",
                "Add one, or name a file or a plan's folder instead"
            );
        }

        var path = PathOf(source);
        if (Directory.Exists(path))
            return new GivenTimetable(source, FeedTimetable.Read(path, scenario, options), null);
        var file = InputFile.At(path, root is null ? null : Path.GetRelativePath(root, path));
        if (WorkbookRows.Holds(file))
            return new WorkbookTimetable(file, scenario, options).Read() with { Name = source };
        if (file.StartsWith(InputFile.ZipSignature))
            return new GivenTimetable(source, FeedTimetable.Read(path, scenario, options), null);
        using var row = TableReader.OpenQuietly(file, TimetableFile.Shape, options);
        new ExtraColumns(row, TimetableFile.Shape, options.Warn).Review();
        var trips = TimetableFile.Read(row, scenario.Network);
        var duties = scenario.Operating.Stabling is null ? null : new DutyFiles(path, scenario, options).Read(trips);
        return new GivenTimetable(source, trips, duties);
    }

    /// <summary>Of its file, or of a feed's folder.</summary>
    public static string PathOf(string source) =>
        Directory.Exists(source) && InputFile.In(source, "stop_times.txt") is null ? FileIn(source) : source;

    private static string FileIn(string folder)
    {
        // Only a run over several days has a timetable at its top. Beside any other result, it is the user's own.
        var summary = ResultFolder.SummaryIn(folder);
        var recommended =
            (bool?)summary?["keep_today"] == true
                ? (string?)summary!["recommended"] ?? Today
                : (string?)summary?["recommended"];
        var plan = recommended is null ? folder : Path.Combine(folder, ResultWriter.PlansFolder, recommended);
        var path = Path.Combine(plan, Scenario.TimetableFile);
        if (File.Exists(path))
            return path;
        throw new InputException(
            new(plan),
            $"this folder has no {Scenario.TimetableFile}",
            "Give a timetable's file, the folder of a plan or of one result, or today"
        );
    }
}
