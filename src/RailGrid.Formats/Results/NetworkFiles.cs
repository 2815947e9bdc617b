using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What a result keeps of its scenario, so that its timetables can be read without it.</summary>
internal static class NetworkFiles
{
    public const string Folder = "network";

    public static IEnumerable<Sheet> Of(Scenario scenario)
    {
        static object?[] Row(Station station) =>
            [station.Id, station.Name, station.Latitude, station.Longitude, station.Walk];
        string[] header = ["station", "name", "lat", "lon", "walk_s"];
        yield return new Sheet(NetworkReader.Stations.File, header, scenario.Network.Stations.Select(Row));
        foreach (var shape in FeedSource.KeptWithResults)
        {
            if (scenario.Tables.TryGetValue(shape.File, out var table))
                yield return Copy(shape, table);
        }
    }

    private static Sheet Copy(TableShape shape, Table table)
    {
        using var row = table.Open();
        return new Sheet(shape.File, shape.Header, [.. FeedSource.Cells(row, shape)]);
    }
}
