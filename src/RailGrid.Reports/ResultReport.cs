using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Reports;

/// <summary>The report of one front, or of one timetable.</summary>
internal static class ResultReport
{
    public const string Today = "today";
    private const string Evaluated = "timetable";

    /// <summary>Adds the report to a result's other files.</summary>
    /// <param name="parts">From <see cref="PartOf"/>, by the id of each plan and of today, if it has a plan.</param>
    public static ResultFiles WithReport(
        this ResultFiles files,
        Scenario scenario,
        Solution solution,
        IEnumerable<(string Id, byte[] Bytes)> parts
    )
    {
        var page = new ReportPage(scenario.Name, string.Join(' ', solution.Answer()));
        foreach (var (id, bytes) in parts)
            page.AddPart(id, bytes);

        // The map and its colours are for every line that runs: those of the network, and any others of today's.
        var packer = new PlanPacker(solution.Network);
        var shown = (solution.TodaysPlan is null ? [] : scenario.Today()).Concat(
            solution.Plans.Where(plan => plan.Order is null).Take(1).SelectMany(plan => plan.Timetable)
        );
        foreach (var trip in shown.DistinctBy(trip => (trip.Line, trip.Direction, trip.Calls.Length)))
            packer.Shapes.Of(trip);

        files[ReportPage.File] = Finish(page, packer, scenario, files[ResultWriter.SummaryFile]);
        return files;
    }

    /// <summary>A plan for the page. It has its own trips' shapes, so that plans can be packed side by side.</summary>
    public static byte[] PartOf(Plan plan, Network network) =>
        ReportPage.Pack(json =>
        {
            var packer = new PlanPacker(network);
            packer.Write(json, plan);
            packer.Shapes.Write(json, "ownShapes");
        });

    /// <summary>What <c>evaluate</c> found, as a result with one plan.</summary>
    /// <param name="file">Where the timetable came from.</param>
    public static byte[] OfTimetable(
        Scenario scenario,
        Judgement judged,
        Sheet worths,
        string file,
        IEnumerable<string> notes
    )
    {
        var figures = new JsonObject { ["plan"] = Evaluated };
        foreach (var (name, value) in judged.Figures())
            figures[name] = value;
        var summary = new JsonObject
        {
            ["problem"] = "evaluate",
            ["name"] = scenario.Name,
            ["timetable"] = Path.GetFileName(file),
            ["recommended"] = Evaluated,
            ["notes"] = new JsonArray([.. notes.Select(note => JsonValue.Create(note))]),
            ["plans"] = new JsonArray(figures),
        };
        var conflicts = new Sheet(
            "conflicts.csv",
            ["conflict"],
            judged.Conflicts.Select(object?[] (conflict) => [conflict.Description])
        );
        var page = new ReportPage(
            scenario.Name,
            $"This timetable costs {judged.Cost:N0} and its passengers lose {judged.Loading.PassengerMinutes:N0} "
                + "minutes."
        );
        var packer = new PlanPacker(scenario.Network);
        var plan = new Plan(
            [],
            judged.Trips,
            [
                .. JudgedPlan.Sheets(scenario, judged),
                .. JudgedPlan.RealDaySheets(scenario, judged, today: null),
                conflicts,
                worths,
            ]
        );
        page.AddPart(Evaluated, json => packer.Write(json, plan));
        return Finish(page, packer, scenario, ResultWriter.ToBytes(summary));
    }

    /// <summary>Adds the part that every page of one scenario starts from.</summary>
    public static byte[] Finish(ReportPage page, PlanPacker packer, Scenario scenario, byte[] summary)
    {
        page.AddPart("report", json =>
        {
            json.WritePropertyName("summary");
            json.WriteRawValue(summary, skipInputValidation: true);
            json.WriteString("currency", scenario.Get(ScenarioSettings.Currency));
            json.WriteNumber("start", scenario.Start);
            json.WriteNumber("end", scenario.End);
            json.WriteString("day", scenario.Day == Days.None ? null : Week.Format(scenario.Day));
            json.WriteNumber("capacity", scenario.Get(ScenarioSettings.Capacity));
            json.WriteObjects("fleets", scenario.Network.Patterns.DistinctBy(pattern => pattern.Line), pattern =>
            {
                json.WriteString("line", pattern.Line);
                json.WriteNumber("capacity", scenario.Operating.Fleets.Of(pattern).Capacity);
            });
            WriteNetwork(json, packer.Network);
            RailwayPacker.Write(json, scenario);
            packer.Shapes.Write(json, "shapes");
        });
        return page.Finish();
    }

    private static void WriteNetwork(Utf8JsonWriter json, Network network)
    {
        json.WriteObjects("stations", network.Stations, station =>
        {
            json.WriteString("id", station.Id);
            json.WriteString("name", station.Name);
            json.WriteCell("lat", station.Latitude);
            json.WriteCell("lon", station.Longitude);
        });
        json.WriteObjects("patterns", network.Patterns, pattern =>
        {
            TripShapes.WriteShape(json, pattern.Line, pattern.Direction, pattern.Calls);
            json.WriteStartArray("km");
            foreach (var km in pattern.Km ?? [])
                json.WriteCell(km);
            json.WriteEndArray();
        });
    }
}
