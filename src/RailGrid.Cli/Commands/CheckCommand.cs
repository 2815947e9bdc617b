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
            var check = new ScenarioCheck(scenario, week is null ? trips : []);
            foreach (var warning in check.Warnings)
                Warn(warning);
            List<Breach> breaches = week is null
                ? check.Conflicts.ConvertAll(found => new Breach(
                    found.From,
                    found.To,
                    found.Time,
                    [found.FirstTrip, found.SecondTrip],
                    found.Description
                ))
                : week.Breaches.ConvertAll(found => new Breach(
                    Id(found.Section?.From),
                    Id(found.Section?.To),
                    found.Time,
                    found.Trips,
                    found.Description
                ));
            string? Id(int? station) => station is { } index ? scenario.Network.Stations[index].Id : null;
            if (json)
                Terminal.Result(ToJson([], warnings, breaches, week));
            else
                Print(scenario, check, breaches, week);
            return breaches.Count > 0 ? ExitCode.RuleBroken : ExitCode.Done;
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

    private static void Print(Scenario scenario, ScenarioCheck check, List<Breach> breaches, WeekRules? week)
    {
        foreach (var breach in breaches)
            Terminal.Result(breach.Description);
        Terminal.Result(
            $"{scenario.Name}: {scenario.Network.Stations.Length} stations, {scenario.Network.Lines().Length} lines, "
                + $"{check.Passengers:#,0.##} passengers. The files have no faults."
        );
        Terminal.Result(
            week is not null
                ? $"{breaches.Count} breaches of the weekly rules. Of {week.PlannedTrainDays:N0} train-days, {week.CancelledTrainDays:N0} are cancelled and "
                    + $"{week.ShiftedTrainDays:N0} shifted, with {week.ExtraDwellMinutes:#,0.##} minutes of extra dwell."
            : check.Trips == 0 ? "There is no timetable to check."
            : $"{breaches.Count} conflicts among {check.Trips:N0} trips, at a safety headway of {scenario.Get(ScenarioSettings.SafetyHeadway)} s."
        );
    }

    private static JsonObject ToJson(
        IReadOnlyList<Fault> faults,
        List<string> warnings,
        List<Breach> breaches,
        WeekRules? week
    )
    {
        var json = new JsonObject
        {
            ["ok"] = faults.Count + breaches.Count == 0,
            ["faults"] = new JsonArray([
                .. faults.Select(fault => new JsonObject
                {
                    ["file"] = fault.Where.File,
                    ["line"] = fault.Where.Line,
                    ["cause"] = fault.Cause,
                    ["fix"] = fault.Fix,
                }),
            ]),
            ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
            ["conflicts"] = new JsonArray([
                .. breaches.Select(breach => new JsonObject
                {
                    ["from"] = breach.From,
                    ["to"] = breach.To,
                    ["time"] = breach.Time is { } time ? Clock.Format(time) : null,
                    ["trips"] = new JsonArray([.. breach.Trips.Select(trip => JsonValue.Create(trip))]),
                    ["description"] = breach.Description,
                }),
            ]),
        };
        if (week is null)
            return json;
        json["planned_train_days"] = week.PlannedTrainDays;
        json["cancelled_train_days"] = week.CancelledTrainDays;
        json["shifted_train_days"] = week.ShiftedTrainDays;
        json["extra_dwell_min"] = Math.Round(week.ExtraDwellMinutes, 6);
        return json;
    }

    private sealed record Breach(string? From, string? To, int? Time, string[] Trips, string Description);
}
