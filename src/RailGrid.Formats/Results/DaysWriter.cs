using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Lays out a run over several days: each day's own result, and their recommended plans as one weekly timetable.
/// </summary>
internal static class DaysWriter
{
    public const string DaysFolder = "days";
    public static readonly string CirculationFile = DutySheets.TripsShape.File;

    public static string FolderOf(string day) => $"{DaysFolder}/{day}";

    /// <summary>The files of a day's packed result that <see cref="Write"/> reads.</summary>
    public static ResultFiles Needed(Stream packed, JsonNode summary)
    {
        string[] ofPlan = [RecommendedFile(summary, Scenario.TimetableFile), RecommendedFile(summary, CirculationFile)];
        return ResultFiles.Unpack(packed, path => ofPlan.Contains(path) || IsOfNetwork(path));
    }

    /// <summary>Of a day's recommended plan.</summary>
    public static Trip[] Trips(PointOutcome day, Network network)
    {
        var contents = day.Files[RecommendedFile(day.Summary!, Scenario.TimetableFile)];
        var file = new InputFile(Scenario.TimetableFile, () => new MemoryStream(contents));
        using var row = TableReader.Open(file, TimetableFile.Shape, ReadOptions.From(Settings.Defaults, _ => { }));
        return TimetableFile.Read(row, network);
    }

    /// <summary>All but the days' own folders.</summary>
    /// <param name="days">Each with a result, and its day or group of days as its one value.</param>
    public static ResultFiles Write(SweepFacts run, IReadOnlyList<PointOutcome> days, JoinedDays week)
    {
        var entries = days.Select(day => SweepWriter.Describe(run, day)).ToList();
        var summary = SweepWriter.Summary(run, days);
        summary["settings"] = SettingsOf(days);
        summary["days"] = new JsonArray([.. entries]);
        summary["week"] = week.Figures;
        summary["by_day"] = new JsonArray([.. days.SelectMany(GainsOf)]);
        var totals = new WeekTotals(entries, $"{summary["objectives"]![1]}", (string?)summary["currency"]);
        summary["totals"] = totals.ToJson();
        summary["summary"] = totals.Sentences(week.Figures).ToJson();
        summary["answer"] = string.Join(' ', totals.Sentences(week.Figures));
        summary["what_ifs"] = days.SelectMany(day => Sentences.In(day.Summary!["what_ifs"])).Distinct().ToJson();
        summary["today_is"] = days[0].Summary!["today_is"]?.DeepClone();
        summary["notes"] = week.Notes.Concat(days.SelectMany(ChangesOf)).ToJson();

        var plans = entries.ConvertAll(entry => entry["recommended"]!.AsObject());
        var columns = SweepWriter.Columns(plans);
        object?[] FrontRow(PointOutcome day, JsonObject plan) => [.. SweepWriter.Cells(plan, columns), NameOf(day)];
        Sheet[] sheets =
        [
            new(ResultWriter.FrontFile, [.. columns, "day"], days.Zip(plans, FrontRow)),
            new(
                Scenario.TimetableFile,
                [.. TimetableFile.Shape.Required, "days"],
                EachDay(days).SelectMany(TimetableRows)
            ),
            new(CirculationFile, ["trainset", "trip"], EachDay(days).SelectMany(CirculationRows)),
            .. week.Sheets,
        ];

        var files = new ResultFiles { [ResultWriter.SummaryFile] = [] };
        foreach (var sheet in sheets)
            files[sheet.File] = CsvWriter.ToBytes(sheet);
        foreach (var (path, contents) in days[0].Files.Where(file => IsOfNetwork(file.Key)))
            files[path] = contents;
        summary[PlanChecksum.Key] = new JsonObject
        {
            [PlanChecksum.OfSeveralDays] = PlanChecksum.Of(files.GetValueOrDefault),
        };
        files[ResultWriter.SummaryFile] = ResultWriter.ToBytes(summary);
        return files;
    }

    private static string NameOf(PointOutcome day) => day.Values[0];

    /// <summary>A group stands in the week once for each of its days, since other trainsets work it on each.</summary>
    private static IEnumerable<PointOutcome> EachDay(IReadOnlyList<PointOutcome> groups) =>
        from day in Week.Each
        from planned in groups
        where Week.TryParse(NameOf(planned), out var days) && days.HasFlag(day)
        select planned with
        {
            Values = [$"{day}"],
        };

    private static IEnumerable<JsonNode?> GainsOf(PointOutcome day) =>
        day.Summary?["by_day"]?.AsArray().Select(row => row?.DeepClone()) ?? [];

    private static IEnumerable<string> ChangesOf(PointOutcome day) =>
        (string?)day.Summary?["changes"]?["brief"] is { } brief ? [$"{NameOf(day)}: {brief}"] : [];

    private static bool IsOfNetwork(string path) =>
        path.StartsWith(NetworkFiles.Folder + "/", StringComparison.Ordinal) && path != ResultInputs.File;

    /// <summary>A day on which no plan beats today keeps today's timetable.</summary>
    private static string RecommendedFile(JsonNode summary, string file) =>
        $"{ResultWriter.PlansFolder}/{summary["recommended"] ?? TimetableSource.Today}/{file}";

    /// <summary>The first day's, with the list of days in place of its one.</summary>
    private static JsonNode SettingsOf(IReadOnlyList<PointOutcome> days)
    {
        var settings = days[0].Summary!["settings"]!.DeepClone();
        settings["period"]!.AsObject().Remove("day");
        var ofDay = settings["day"]!.AsObject();
        ofDay.Remove("group");
        var each = EachDay(days).ToList();
        ofDay["days"] = new JsonArray([.. each.Select(day => JsonValue.Create(NameOf(day)))]);
        if (each.Count > days.Count)
            ofDay["groups"] = new JsonArray([.. days.Select(day => JsonValue.Create(NameOf(day)))]);
        return settings;
    }

    private static string TripName(PointOutcome day, string trip) =>
        JoinedDays.TripName(Enum.Parse<Days>(NameOf(day)), trip);

    private static IEnumerable<object?[]> TimetableRows(PointOutcome day)
    {
        // Today's own trips may come with their days, and with the stations that they only pass.
        var columns = TimetableFile.Shape.Required.Length;
        foreach (var cells in Rows(day, Scenario.TimetableFile).Where(cells => cells[columns..] is not [_, "0"]))
            yield return [TripName(day, cells[0]), .. cells[1..columns], NameOf(day)];
    }

    private static IEnumerable<object?[]> CirculationRows(PointOutcome day)
    {
        foreach (var cells in Rows(day, CirculationFile))
            yield return [cells[0], TripName(day, cells[1])];
    }

    /// <summary>The rows below the header of one of the recommended plan's files.</summary>
    private static IEnumerable<string[]> Rows(PointOutcome day, string file)
    {
        var contents = day.Files[RecommendedFile(day.Summary!, file)];
        using var rows = new CsvRows(file, new StreamReader(new MemoryStream(contents)), ',');
        rows.Read();
        while (rows.Read())
            yield return rows.Cells(cell => FormulaGuard.Remove(cell).ToString());
    }
}
