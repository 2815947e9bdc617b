using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Planners.Crews;
using RailGrid.Planners.Weekly;

namespace RailGrid.Cli;

internal static class CheckCommand
{
    private static readonly Option<string> Duties = new("--duties")
    {
        Description = "Drivers' duties, as duty and piece. They are held to [crews], and the trains are not checked.",
        HelpName = "FILE",
    };

    private static readonly Option<bool> Each = new("--each")
    {
        Description = "Lists every breach, and not just the first at each place.",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Finds faults in a scenario's files, and broken rules in a timetable.",
            "check examples/four-stations"
        );
        var command = new Command("check", description)
        {
            ScenarioOptions.Folder,
            ScenarioOptions.TimetableOption,
            Duties,
            Each,
            ScenarioOptions.Set,
            ScenarioOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var warnings = new List<string>();
        void Warn(Phrase warning)
        {
            warnings.Add($"{warning}");
            Terminal.Warn(warning);
        }

        var wantsJson = parsed.GetValue(ScenarioOptions.Json);
        try
        {
            var findings = Examine(parsed, Warn);
            if (wantsJson)
                Terminal.Result(ToJson(findings, warnings));
            else
                Print(findings, parsed.GetValue(Each));
            return findings.Violations.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
        }
        catch (InputException error) when (wantsJson)
        {
            Terminal.Result(ToJson(error.Faults, warnings, conflicts: []));
            throw;
        }
    }

    private static Findings Examine(ParseResult parsed, Action<Phrase> warn)
    {
        var folder = ScenarioOptions.Open(parsed, warn);
        var scenario = folder.Read();
        folder.WarnOfMisnamedFiles();
        folder.Optional(FeedSource.Stops, row => FeedSource.Cells(row, FeedSource.Stops));
        folder.Optional(FeedSource.Routes, FeedSource.ReadRoutes);
        folder.Optional(FeedSource.Calendar, FeedSource.ReadDates);
        foreach (var planner in PlannerCatalogue.All)
            planner.CheckTables(scenario);
        var timetable = ScenarioOptions.Timetable(parsed, folder, scenario);
        if (parsed.GetValue(Duties) is { } duties)
        {
            var given = parsed.GetValue(ScenarioOptions.TimetableOption) is null
                ? null
                : WorkingTimetable.Of(timetable);
            return OfDuties(Staffing.Of(scenario, given), InputFile.At(duties), folder.Options);
        }

        var check = new ScenarioCheck(scenario);
        var (breaches, concessions) = Inspection.Of(
            scenario,
            timetable.Trips,
            under =>
                ReferenceEquals(under, scenario)
                    ? timetable.Duties
                    : ScenarioOptions.Timetable(parsed, folder, under).Duties,
            ScenarioOptions.PlannerOf(parsed),
            Inheritance.Of(scenario),
            warn
        );
        check.Warnings.ForEach(warning => warn(warning));
        return new Findings(scenario, check.Passengers, timetable.Trips, breaches.Own, concessions)
        {
            Inherited = breaches.Inherited,
        };
    }

    private static Findings OfDuties(Staffing staffing, InputFile file, ReadOptions options)
    {
        using var row = TableReader.Open(file, CrewSheets.Duties, options);
        var duties = CrewSheets.Read(row, staffing.Work, staffing.Rules);
        if (CrewSettings.AreAssumed(staffing.Scenario.Settings))
            options.Warn(CrewSettings.Assumptions(staffing.Scenario.Settings).First());
        var violations = new DutyChecker(staffing.Work, staffing.Rules).Check(duties);
        return new Findings(staffing.Scenario, Passengers: 0, [], violations, null) { Duties = duties };
    }

    private static void Print(Findings findings, bool listsEach)
    {
        IEnumerable<string> Lines(List<Violation> breaches) =>
            listsEach ? breaches.Select(breach => breach.Description) : BreachesByPlace.Lines(breaches);
        foreach (var line in Lines(findings.Violations))
            Terminal.Result(line);
        foreach (var line in Lines(findings.Inherited))
            Terminal.Result($"Inherited from today: {line}");
        if (findings.Duties is { } duties)
        {
            var paid = duties.Sum(duty => duty.Paid / 60.0);
            Terminal.Result(
                $"{findings.Violations.Count:N0} breaches in {duties.Count:N0} duties, of {paid:N0} paid minutes."
            );
            return;
        }

        var network = findings.Scenario.Network;
        Terminal.Result(
            $"{findings.Scenario.Name}: {network.Stations.Length} stations, {network.Lines().Length} lines, "
                + $"{findings.Passengers:#,0.##} passengers. The files have no faults."
        );
        Terminal.Result(Verdict(findings));
        if (findings.Inherited.Count > 0)
        {
            Terminal.Result(
                $"{findings.Inherited.Count:N0} more are today's own, between trains that are left as they are."
            );
        }
    }

    private static string Verdict(Findings findings)
    {
        var broken = findings.Violations.Count;
        if (findings.Concessions is { } week)
        {
            return $"{broken} breaches of the weekly rules. Of {week.PlannedTrainDays:N0} train-days, "
                + $"{week.CancelledTrainDays:N0} are cancelled and {week.ShiftedTrainDays:N0} shifted, "
                + $"with {week.ExtraDwellMinutes:#,0.##} minutes of extra dwell.";
        }

        var trips = TripsChecked(findings.Scenario, findings.Trips);
        if (trips == 0)
            return "There is no timetable to check.";
        var safety = findings.Scenario.Get(ScenarioSettings.SafetyHeadway);
        var others = findings
            .Violations.Where(violation => violation.Rule != HeadwayRule.RuleName)
            .CountBy(violation => violation.Rule)
            .ToList();
        var conflicts =
            $"{broken - others.Sum(rule => rule.Value)} conflicts among {trips:N0} trips, "
            + $"at a safety headway of {safety} s.";
        return others.Count == 0
            ? conflicts
            : $"{conflicts} Other rules broken: "
                + $"{string.Join(", ", others.Select(rule => $"{rule.Key} ({rule.Value:N0})"))}.";
    }

    /// <summary>In a whole week, a trip counts once for each of its days.</summary>
    private static int TripsChecked(Scenario scenario, Trip[] trips)
    {
        var isWholeWeek = scenario.Day == Days.None && trips.Any(trip => trip.Days != Days.All);
        var days = isWholeWeek ? Week.Each : [scenario.Day];
        return days.Sum(day => trips.Count(trip => trip.Days.Includes(day)));
    }

    private static JsonObject ToJson(Findings findings, List<string> warnings)
    {
        var conflicts = findings.Violations.ConvertAll(violation => ToJson(findings.Scenario.Network, violation));
        var json = ToJson(faults: [], warnings, conflicts);
        json["inherited"] = new JsonArray([
            .. findings.Inherited.Select(conflict => ToJson(findings.Scenario.Network, conflict)),
        ]);
        if (findings.Duties is { } duties)
        {
            json["duties"] = duties.Count;
            json["paid_min"] = Math.Round(duties.Sum(duty => duty.Paid / 60.0), 4);
        }
        if (findings.Concessions is not { } week)
            return json;
        json["planned_train_days"] = week.PlannedTrainDays;
        json["cancelled_train_days"] = week.CancelledTrainDays;
        json["shifted_train_days"] = week.ShiftedTrainDays;
        json["extra_dwell_min"] = Math.Round(week.ExtraDwellMinutes, 6);
        return json;
    }

    private static JsonObject ToJson(IReadOnlyList<Fault> faults, List<string> warnings, List<JsonObject> conflicts) =>
        new()
        {
            ["ok"] = faults.Count + conflicts.Count == 0,
            ["faults"] = new JsonArray([.. faults.Select(ToJson)]),
            ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
            ["conflicts"] = new JsonArray([.. conflicts]),
        };

    private static JsonObject ToJson(Fault fault) =>
        new()
        {
            ["file"] = fault.Where.File,
            ["line"] = fault.Where.Line,
            ["cause"] = $"{fault.Cause}",
            ["fix"] = $"{fault.Fix}",
            ["code"] = fault.Code,
        };

    private static JsonObject ToJson(Network network, Violation violation)
    {
        string? Id(int? station) => station is { } index ? network.Stations[index].Id : null;
        return new JsonObject
        {
            ["from"] = Id(violation.Section?.From),
            ["to"] = Id(violation.Section?.To),
            ["time"] = violation.Time is { } time ? Clock.Format(time) : null,
            ["trips"] = new JsonArray([.. violation.Trips.Select(trip => JsonValue.Create(trip))]),
            ["description"] = violation.Description,
            ["rule"] = violation.Rule,
        };
    }

    /// <param name="Concessions">Null unless the timetable was held to the weekly rules.</param>
    private sealed record Findings(
        Scenario Scenario,
        double Passengers,
        Trip[] Trips,
        List<Violation> Violations,
        Concessions? Concessions
    )
    {
        public List<Violation> Inherited { get; init; } = [];

        /// <summary>Null unless drivers' duties were checked.</summary>
        public List<Duty>? Duties { get; init; }
    }
}
