using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

internal sealed record StationView(string Id, string Name, bool Turnback, double? Lat, double? Lon)
{
    public static StationView Of(Station station) =>
        new(station.Id, station.Name, station.Turnback, station.Latitude, station.Longitude);
}

/// <param name="Stations">Their ids, in the order of its first direction.</param>
internal sealed record LineView(string Name, string[] Stations, double Minutes);

/// <summary>What a form needs of a scenario. It reads no demand, so it is quick.</summary>
/// <param name="Settings">Those that its <c>scenario.toml</c> gives, by key.</param>
/// <param name="Tables">The rows of those that can be edited, as they were written.</param>
/// <param name="Planner">The one that its files seem to be for.</param>
/// <param name="Aliases">The names of its ridership that were matched to stations by hand.</param>
internal sealed record ScenarioDetail(
    ScenarioView Scenario,
    StationView[] Stations,
    LineView[] Lines,
    Dictionary<string, JsonNode?> Settings,
    Dictionary<string, List<Dictionary<string, string>>> Tables,
    string Planner,
    List<Dictionary<string, string>> Aliases
)
{
    public static ScenarioDetail Of(StoredScenario stored, ScenarioFolder folder)
    {
        var network = folder.ReadNetwork();
        LineView Line(Pattern pattern) =>
            new(
                pattern.Line,
                [.. pattern.Stations().Select(station => network.Stations[station].Id)],
                pattern.Duration() / 60.0
            );
        return new(
            ScenarioView.Of(stored),
            Array.ConvertAll(network.Stations, StationView.Of),
            [.. network.Patterns.DistinctBy(pattern => pattern.Line).Select(Line)],
            folder.Settings.Given.ToDictionary(pair => pair.Key, pair => JsonNode.Parse(pair.Value.Json)),
            EditedTables.Shapes.ToDictionary(table => table.Key, table => RowsOf(table.Value, folder)),
            PlannerFor(folder),
            RowsOf(GuessedAlias.Shape, folder)
        );
    }

    private static List<Dictionary<string, string>> RowsOf(TableShape shape, ScenarioFolder folder)
    {
        try
        {
            var rows = folder.Optional(shape, row => FeedSource.Cells(row, shape)) ?? [];
            return
            [
                .. rows.Select(cells =>
                    shape.Header.Zip(cells).ToDictionary(cell => cell.First, cell => cell.Second ?? "")
                ),
            ];
        }
        catch (InputException)
        {
            // The review names the fault, and the form can replace the table.
            return [];
        }
    }

    private static string PlannerFor(ScenarioFolder folder)
    {
        bool Has(TableShape shape) => folder.Open(shape.File) is not null;
        if (Has(PlannerTables.LinePlan(folder.Settings)))
            return "week";
        if (Has(PeriodicInstance.ActivitiesShape) || folder.Settings.Has(ClockFaceSettings.Trains))
            return "clock-face";
        if (Has(Workload.Shape))
            return "crews";
        if (Has(PlannerTables.FirstTrains))
            return "first-train";
        if (Has(PlannerTables.StatedTrains))
            return "energy";
        var length = folder.Settings.Get(ScenarioSettings.End) - folder.Settings.Get(ScenarioSettings.Start);
        return length < Clock.Day / 4 ? "routes" : "day";
    }
}
