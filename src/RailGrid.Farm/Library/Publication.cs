using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>Which timetable to export, and how.</summary>
/// <param name="Source">The folder of a result, or of a scenario.</param>
/// <param name="Plan">Of a result. Null for the recommended one.</param>
/// <param name="Timetable">Any other, as <see cref="TimetableSource"/> reads it.</param>
internal sealed record ExportRequest(string Source, string? Plan, string? Timetable = null)
{
    /// <summary>For a scenario.</summary>
    public string[] Set { get; init; } = [];

    /// <summary>As for <see cref="StoredPlan"/>, like the days.</summary>
    public bool IsWholeDay { get; init; }

    public Days? Days { get; init; }

    /// <summary>A timetable that breaks a rule is written all the same.</summary>
    public bool GoesOn { get; init; }
}

/// <summary>
/// The plan that an export writes. One that is just as its search left it has been judged and checked. Any other is so
/// now, and is laid out as a result of its own, so that no figure in the export is stale.
/// </summary>
internal sealed class Publication : IDisposable
{
    private const int MostNamed = 5;

    private readonly ExportRequest request;
    private readonly ReadOptions options;
    private Workspace? workspace;

    public Publication(ExportRequest request, ReadOptions options)
    {
        this.request = request;
        this.options = options;
        var isScenario =
            ResultFolder.SummaryIn(request.Source) is null
            && Directory.Exists(request.Source)
            && InputFile.In(request.Source, Settings.File) is not null;
        Plan = isScenario ? OfScenario() : OfResult();
    }

    public StoredPlan Plan { get; }

    public List<Phrase> Notes { get; } = [];

    public void Dispose() => workspace?.Dispose();

    private static JsonObject ToJson(OrderedDictionary<string, double> figures, JsonObject json)
    {
        foreach (var (column, value) in figures)
            json[column] = Math.Round(value, 4);
        return json;
    }

    private StoredPlan OfScenario()
    {
        if (request.Plan is not (null or TimetableSource.Today))
        {
            throw new InputException(
                new("--plan"),
                "a scenario has no plans",
                "Give a result's folder, or name a timetable with --timetable"
            );
        }

        var folder = new ScenarioFolder(request.Source, request.Set, options.Warn);
        var scenario = folder.Read();
        return Rejudged(
            scenario,
            TimetableSource.Read(request.Timetable ?? TimetableSource.Today, scenario, folder.Options),
            request.Timetable is null ? TimetableSource.Today : "given",
            planner: null
        );
    }

    private StoredPlan OfResult()
    {
        if (request.Set.Length > 0)
        {
            throw new InputException(
                new("--set"),
                "a result has the settings that it was planned with",
                "Leave the option out, or export the scenario with --timetable"
            );
        }

        if (request is { Plan: not null, Timetable: not null })
            throw new InputException(new("--plan"), "--timetable names another timetable", "Give one of the two");
        var summary = ResultSummary.Read(request.Source);
        var other = request.Timetable ?? (request.Plan == TimetableSource.Today ? request.Plan : null);
        if (other is not null && ResultInputs.Read(request.Source) is { } known)
        {
            return Rejudged(
                known,
                TimetableSource.Read(other, known, options),
                request.Plan ?? "given",
                request.Plan is null ? summary.Problem : null
            );
        }

        if (request.Timetable is not null)
        {
            throw new InputException(
                new(request.Source),
                "this result keeps no copy of its scenario to check a timetable by",
                "Give the scenario's folder in its place"
            );
        }

        var stored = new StoredPlan(request.Source, request.Plan, options, request.IsWholeDay, request.Days);
        var isEdited = stored.IsEdited;
        if (isEdited == false)
            return stored;
        if (isEdited is null || stored.PlannedOn is not { } scenario)
        {
            Notes.Add(
                "The result keeps no copy of its scenario, so the plan is not checked again. "
                    + "If it has been edited, export the scenario with --timetable."
            );
            return stored;
        }

        Notes.Add("The plan has been edited, so its trainsets and figures were found anew.");
        if (stored.DutyEvents.Count > 0)
            Notes.Add("Its drivers' duties no longer fit, and are left out. solve crews makes new ones.");
        var given = TimetableSource.Read(Path.Combine(stored.Folder, Scenario.TimetableFile), scenario, options);
        var wholeDay = request.IsWholeDay
            ? stored.Own(StoredPlan.WholeDayShape, row => TimetableFile.Read(row, scenario.Network))
            : null;
        return Rejudged(
            scenario,
            given with
            {
                Trips = wholeDay ?? given.Trips,
            },
            stored.Id ?? PlanChecksum.OfSeveralDays,
            summary.Problem
        );
    }

    private StoredPlan Rejudged(Scenario scenario, GivenTimetable given, string id, string? planner)
    {
        var judged = new Rejudging(scenario, given, planner);
        var verdict = Verdict(judged, given.Name);
        var figures = judged.Figures;
        var answer =
            $"It costs {figures["cost"]:N0} with {figures["trainsets"]:N0} trainsets, "
            + $"and passengers lose {figures["passenger_min"]:N0} minutes. {verdict}";
        Notes.Add(answer);
        var summary = new JsonObject
        {
            ["format"] = ResultWriter.Format,
            ["problem"] = planner,
            ["name"] = scenario.Name,
            ["recommended"] = id,
            ["answer"] = answer,
            ["what_ifs"] = scenario.WhatIfNotes([]).ToJson(),
            ["today_is"] = scenario.TodayIs,
            ["demand_estimated_from"] = scenario.DemandEstimatedFrom,
            ["today"] = judged.Todays is { } todays ? ToJson(todays, []) : null,
            ["plans"] = new JsonArray(ToJson(figures, new() { ["plan"] = id })),
            ["settings"] = new JsonObject
            {
                ["period"] = new JsonObject
                {
                    ["start"] = Clock.Format(scenario.Start),
                    ["end"] = Clock.Format(scenario.End),
                    ["day"] = DayGroups.OfJob(scenario.Settings) is not Days.None and var days
                        ? Week.NameOf(days)
                        : null,
                },
            },
        };
        var sheets = judged
            .Sheets()
            .Select(sheet => sheet with { File = $"{ResultWriter.PlansFolder}/{id}/{sheet.File}" })
            .Concat(
                NetworkFiles.Of(scenario).Select(sheet => sheet with { File = $"{NetworkFiles.Folder}/{sheet.File}" })
            );
        workspace = new Workspace();
        File.WriteAllBytes(workspace.PathFor(ResultWriter.SummaryFile), ResultWriter.ToBytes(summary));
        foreach (var sheet in sheets)
            File.WriteAllBytes(workspace.PathFor(sheet.File), CsvWriter.ToBytes(sheet));
        return new StoredPlan(workspace.Root, id, options, days: request.Days) { PlannedOn = scenario };
    }

    /// <summary>Today's timetable is run whatever the scenario says of it, so it is never refused.</summary>
    private string Verdict(Rejudging judged, string name)
    {
        var (broken, inherited) = judged.Breaches;
        var ofToday =
            inherited.Count == 0
                ? ""
                : $" It has {inherited.Count:N0} of today's conflicts, between trains that are as they are today.";
        if (broken.Count == 0)
            return inherited.Count == 0 ? "It keeps every rule." : $"It breaks no rule by itself.{ofToday}";
        var some = string.Join("; ", broken.Take(MostNamed).Select(violation => violation.Description));
        var breaches =
            $"{(broken.Count == 1 ? "a rule" : $"rules {broken.Count:N0} times")}: "
            + $"{some}{(broken.Count > MostNamed ? "; and more, which railgrid check lists" : "")}";
        if (!request.GoesOn && !judged.IsTodays)
        {
            throw new InfeasibleException(
                new(name),
                $"the timetable breaks {breaches}",
                "Mend it, or add --force to export it as it is"
            );
        }

        return $"It breaks {breaches}.{ofToday}";
    }
}
