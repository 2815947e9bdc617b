using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

internal static class StoredPlans
{
    /// <summary>Some trips as the one plan of a result.</summary>
    public static StoredPlan Store(
        this SyntheticFeed feed,
        Scenario scenario,
        string problem,
        Trip[] trips,
        Days? days = null
    )
    {
        var period = new JsonObject
        {
            ["start"] = Clock.Short(scenario.Start),
            ["end"] = Clock.Short(scenario.End),
            ["day"] = $"{scenario.Day}",
        };
        var summary = new JsonObject
        {
            ["problem"] = problem,
            ["recommended"] = "p001",
            ["settings"] = new JsonObject { ["period"] = period },
        };
        Directory.CreateDirectory(feed["result/network"]);
        Directory.CreateDirectory(feed["result/plans/p001"]);
        File.WriteAllText(feed["result/result.json"], summary.ToJsonString());
        foreach (var sheet in NetworkFiles.Of(scenario))
            File.WriteAllBytes(feed[$"result/network/{sheet.File}"], CsvWriter.ToBytes(sheet));
        var undated = Array.ConvertAll(trips, trip => trip with { Days = Days.All });
        File.WriteAllBytes(
            feed["result/plans/p001/timetable.csv"],
            CsvWriter.ToBytes(TimetableFile.ToSheet(undated, scenario.Network))
        );
        return new StoredPlan(feed["result"], null, ReadOptions.Quiet, days: days);
    }
}
