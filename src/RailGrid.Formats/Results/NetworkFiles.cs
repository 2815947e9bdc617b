using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Formats;

/// <summary>What a result keeps of its scenario, so that its timetables can be read without it.</summary>
internal static class NetworkFiles
{
    public const string Folder = "network";

    public static IEnumerable<Sheet> Of(Scenario scenario) =>
    [
        new(NetworkReader.Stations.File, ["station", "name", "lat", "lon"],
            scenario.Network.Stations.Select(station => new object?[] { station.Id, station.Name, station.Latitude, station.Longitude })),
    ];
}
