using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What a result keeps of its scenario, so that its timetables can be read without it.</summary>
internal static class NetworkFiles
{
    public const string Folder = "network";

    public static IEnumerable<Sheet> Of(Scenario scenario) =>
        [
            new(
                NetworkReader.Stations.File,
                ["station", "name", "lat", "lon", "walk_s"],
                scenario.Network.Stations.Select(station =>
                    new object?[] { station.Id, station.Name, station.Latitude, station.Longitude, station.Walk }
                )
            ),
            .. FeedSource
                .KeptWithResults.Where(shape => scenario.Tables.ContainsKey(shape.File))
                .Select(shape => Copy(shape, scenario.Tables[shape.File])),
        ];

    private static Sheet Copy(TableShape shape, Table table)
    {
        using var row = table.Open();
        return new Sheet(shape.File, FeedSource.Header(shape), [.. FeedSource.Cells(row, shape)]);
    }
}
