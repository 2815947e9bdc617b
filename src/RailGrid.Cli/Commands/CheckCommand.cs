using System.CommandLine;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Weekly;

namespace RailGrid.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Finds faults in a scenario's files, and broken rules in a timetable.",
            "check examples/four-stations"
        );
        var command = new Command("check", description)
        {
            ScenarioOptions.Folder,
            ScenarioOptions.Timetable,
            ScenarioOptions.Set,
            ScenarioOptions.Json,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var warnings = new List<string>();
        var json = parsed.GetValue(ScenarioOptions.Json);
        void Warn(string warning)
        {
            warnings.Add(warning);
            Terminal.Warn(warning);
        }

        try
        {
            var folder = ScenarioOptions.Open(parsed, Warn);
            var scenario = folder.Read();
            var (trips, _) = ScenarioOptions.Trips(parsed, folder, scenario);
            var week = Weekly(scenario, trips, Warn);
            var check = new ScenarioCheck(scenario);
            foreach (var warning in check.Warnings)
                Warn(warning);
            var violations = week?.Breaches.ConvertAll(found => new Violation(found.Description, found.Trips)
            {
                Section = found.Section,
                Time = found.Time,
            })
                ?? TimetableChecker
                    .For(scenario)
                    .Check(new Operation(scenario.Network, trips, Recurrence.Weekly) { Day = scenario.Day });
            if (json)
            {
                Terminal.Result(
                    ToJson([], warnings, violations.Select(violation => ToJson(scenario.Network, violation)), week)
                );
            }
            else
            {
                Print(scenario, check, trips, violations, week);
            }
            return violations.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
        }
        catch (InputException error) when (json)
        {
            Terminal.Result(ToJson(error.Faults, warnings, [], null));
            throw;
        }
    }

    /// <summary>
    /// The weekly rules hold for a timetable that runs the line plan's trains. Today's, from a feed, has names of its
    /// own.
    /// </summary>
    private static WeekRules? Weekly(Scenario scenario, Trip[] trips, Action<string> warn)
    {
        if (!LinePlanReader.Exists(scenario))
            return null;
        var plan = LinePlanReader.Read(scenario);
        if (plan.Trains.SelectMany(train => train.Trips).Intersect(trips.Select(trip => trip.Name)).Any())
            return new WeekRules(scenario, plan, trips);
        if (trips.Length > 0)
        {
            warn(
                "No trip is named after a train of the line plan, so the timetable is held to the safety headway, and not to the weekly rules."
            );
        }
        return null;
    }

    private static void Print(
        Scenario scenario,
        ScenarioCheck check,
        Trip[] trips,
        List<Violation> violations,
        WeekRules? week
    )
    {
        foreach (var violation in violations)
            Terminal.Result(violation.Description);
        var network = scenario.Network;
        Terminal.Result(
            $"{scenario.Name}: {network.Stations.Length} stations, {network.Lines().Length} lines, "
                + $"{check.Passengers:#,0.##} passengers. The files have no faults."
        );
        Terminal.Result(week is null ? Verdict(scenario, trips, violations) : Verdict(week, violations));
    }

    private static string Verdict(WeekRules week, List<Violation> violations) =>
        $"{violations.Count} breaches of the weekly rules. Of {week.PlannedTrainDays:N0} train-days, "
        + $"{week.CancelledTrainDays:N0} are cancelled and {week.ShiftedTrainDays:N0} shifted, "
        + $"with {week.ExtraDwellMinutes:#,0.##} minutes of extra dwell.";

    private static string Verdict(Scenario scenario, Trip[] trips, List<Violation> violations)
    {
        var isWholeWeek = scenario.Day == Days.None && trips.Any(trip => trip.Days != Days.All);
        var days = isWholeWeek ? Week.Each : [scenario.Day];
        var count = days.Sum(day => trips.Count(trip => trip.Days.Includes(day)));
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        return count == 0
            ? "There is no timetable to check."
            : $"{violations.Count} conflicts among {count:N0} trips, at a safety headway of {safety} s.";
    }

    private static JsonObject ToJson(
        IReadOnlyList<Fault> faults,
        List<string> warnings,
        IEnumerable<JsonObject> violations,
        WeekRules? week
    )
    {
        var conflicts = new JsonArray([.. violations]);
        var json = new JsonObject
        {
            ["ok"] = faults.Count + conflicts.Count == 0,
            ["faults"] = new JsonArray([.. faults.Select(ToJson)]),
            ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
            ["conflicts"] = conflicts,
        };
        if (week is null)
            return json;
        json["planned_train_days"] = week.PlannedTrainDays;
        json["cancelled_train_days"] = week.CancelledTrainDays;
        json["shifted_train_days"] = week.ShiftedTrainDays;
        json["extra_dwell_min"] = Math.Round(week.ExtraDwellMinutes, 6);
        return json;
    }

    private static JsonObject ToJson(Fault fault) =>
        new()
        {
            ["file"] = fault.Where.File,
            ["line"] = fault.Where.Line,
            ["cause"] = fault.Cause,
            ["fix"] = fault.Fix,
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
}
