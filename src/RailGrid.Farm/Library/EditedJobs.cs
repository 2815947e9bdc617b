using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Planners.Day;

namespace RailGrid.Farm;

/// <summary>
/// Makes a job of an edited plan. Its scenario is a new one, with the timetable and the locks among its files, so that
/// it can be resumed and asked what-ifs of like any other.
/// </summary>
internal sealed class EditedJobs(ScenarioLibrary library, ReadingThreads readers, Intake intake)
{
    /// <param name="replans">Otherwise the timetable is taken as it is.</param>
    public async Task<Ticket> Submit(
        Ticket earlier,
        OpenPlan plan,
        Func<(WorkingTimetable Start, HandEdits Edited)> edit,
        bool replans,
        string user
    )
    {
        var stored = await library.Scenario(earlier.Request.Scenario);
        using var workspace = new Workspace();
        await library.CheckOut(stored, earlier.Demand, workspace);
        var set = await readers.Run(() =>
        {
            var (start, edited) = edit();
            var scenario = Write(plan, start, edited, replans, workspace);
            return Differences(ScenarioLibrary.Open(workspace, [], _ => { }).Settings, scenario.Settings);
        });
        var origin = stored.Changed(replans ? "planned around edits" : "edited") with
        {
            DemandFrom = earlier.Demand is null ? stored.DemandFrom : earlier.DemandFrom,
        };
        var own = await library.Add(workspace, origin.And("It holds a timetable that was edited here."), user);
        var request = new JobRequest(
            earlier.Request.Problem,
            own.Id,
            set,
            [],
            earlier.Request.Seed,
            replans ? earlier.Request.TimeLimit : null,
            Name: origin.Title
        );
        return (await intake.Submit(request, Ticket.Anyone, user)).Ticket;
    }

    private static Scenario Write(
        OpenPlan plan,
        WorkingTimetable start,
        HandEdits edited,
        bool replans,
        Workspace workspace
    )
    {
        var timetable = start with { Trips = edited.Trips };
        if (!replans && plan.Try(timetable).Broken is [var violation, ..])
        {
            throw new InfeasibleException(
                new("edits"),
                $"the timetable breaks the {violation.Rule} rule: {violation.Description}",
                "Undo that, or plan again around it"
            );
        }

        var scenario = replans ? plan.AsStart(timetable) : plan.AsGiven(timetable);
        foreach (var (name, _) in NamedTimetables.In([scenario.Settings]))
        {
            var (trips, runs) = scenario.Named[name].On(plan.Scenario);
            var circulation = new Circulator(plan.Scenario).With(trips, runs);
            var given = new GivenTimetable(name, trips, [.. circulation.Duties.Select(duty => duty.ToArray())]);
            foreach (var (path, contents) in NamedTimetables.Files(name, given, scenario.Network))
                File.WriteAllBytes(workspace.PathFor(path), contents);
        }

        var changed = timetable.Trips.Except(start.Trips).ToHashSet();
        WriteLocks(
            plan.Scenario,
            timetable.Trips.Where(trip => edited.Locked.Contains(trip.Name) || (replans && changed.Contains(trip))),
            workspace
        );
        return scenario;
    }

    /// <summary>Those of other days stay as they are.</summary>
    private static void WriteLocks(Scenario scenario, IEnumerable<Trip> locked, Workspace workspace)
    {
        var days = DayGroups.OfJob(scenario.Settings) is not Days.None and var own ? own : Days.All;
        var others = scenario
            .AsGiven()
            .Operating.EverLocked.Select(trip => trip with { Days = trip.Days & ~days })
            .Where(trip => trip.Days != Days.None);
        Trip[] all = [.. others, .. locked.Select(trip => trip with { Days = days })];
        var file = OperatingRules.LockedTripsShape.File;
        workspace.Remove(file);
        if (all.Length > 0)
            File.WriteAllBytes(workspace.PathFor(file), CsvWriter.ToBytes(TimetableSheet.Of(all, scenario.Network)));
    }

    /// <summary>What turns a scenario's own settings into others, each as <c>table.key=value</c>.</summary>
    private static string[] Differences(Settings own, Settings wanted)
    {
        static string? Value(Settings settings, string key) =>
            settings.Given.GetValueOrDefault(key)?.Json is { } json ? SettingsText.Toml(JsonNode.Parse(json)!) : null;
        return
        [
            .. own
                .Given.Keys.Union(wanted.Given.Keys)
                .Where(key => Value(own, key) != Value(wanted, key))
                .Select(key => $"{key}={Value(wanted, key)}"),
        ];
    }
}
