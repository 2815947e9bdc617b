using System.Text.Json.Nodes;

namespace RailGrid.Tests;

/// <summary>The example city, planned once with few changes.</summary>
public sealed class NearToday : IDisposable
{
    public const int MostChanged = 60;

    public NearToday()
    {
        Result = Run("out", ["solve", "day"], $"day.max_changed_trips={MostChanged}");
    }

    public JsonNode Result { get; }

    public string Plan => City[$"out/plans/{Result["recommended"]}"];

    internal TempFolder City { get; } = TempFolder.QuickRiverton();

    public static JsonNode Recommended(JsonNode result) =>
        result["plans"]!.AsArray().Single(plan => $"{plan!["plan"]}" == $"{result["recommended"]}")!;

    /// <summary>A short search, written into a folder of the city's.</summary>
    public JsonNode Run(string folder, string[] command, params string[] settings)
    {
        string[] all = ["search.evaluations=150000", "day.max_plans=3", .. settings];
        InProcess
            .RailGrid([.. command, City.Root, "--out", City[folder], .. all.Select(own => $"--set={own}")])
            .Succeeded();
        return Cli.SolveTests.Result(City[folder]);
    }

    public JsonNode Evaluate(string timetable) =>
        InProcess.RailGrid("evaluate", City.Root, "--timetable", timetable, "--json").Succeeded().Json;

    public void Dispose() => City.Dispose();
}
