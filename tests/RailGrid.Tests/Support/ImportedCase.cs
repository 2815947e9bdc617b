using System.Text.Json.Nodes;

namespace RailGrid.Tests;

/// <summary>
/// One of the synthetic feeds in <c>Cases</c>, imported with its ridership and given any tables of its own, and then
/// solved.
/// </summary>
internal sealed class ImportedCase : IDisposable
{
    private readonly TempFolder temp = new();

    public ImportedCase(string name, params string[] options)
    {
        var folder = Path.Combine(Places.Repository, "tests", "RailGrid.Tests", "Cases", name);
        var import = InProcess.RailGrid([
            "import",
            "gtfs",
            Path.Combine(folder, "feed"),
            "--out",
            Scenario,
            .. options,
        ]);
        ImportNotes = import.Succeeded().Output + import.Error;
        InProcess.RailGrid("import", "demand", Path.Combine(folder, "od.csv"), "--into", Scenario).Succeeded();
        Feed = Path.Combine(folder, "feed");
        foreach (var own in Directory.GetFiles(folder, "*.csv").Where(path => Path.GetFileName(path) != "od.csv"))
            File.Copy(own, Path.Combine(Scenario, Path.GetFileName(own)), overwrite: true);
    }

    public string Feed { get; }

    public string Scenario => temp["scenario"];

    public string Out => temp["out"];

    public string ImportNotes { get; }

    public JsonNode Result => JsonNode.Parse(temp.Read("out/result.json"))!;

    public JsonNode Plan =>
        Result["plans"]!.AsArray().Single(plan => $"{plan!["plan"]}" == $"{Result["recommended"]}")!;

    public string Notes => string.Join('\n', Result["notes"]!.AsArray());

    public string this[string name] => temp[name];

    /// <summary>The path of one of the recommended plan's files.</summary>
    public string FileOfPlan(string name) => temp[$"out/plans/{Result["recommended"]}/{name}"];

    /// <param name="words">Options as they are, and settings as <c>table.key=value</c>.</param>
    public void Solve(string planner, params string[] words)
    {
        var options = words.SelectMany(word => word.StartsWith('-') ? [word] : new[] { "--set", word });
        InProcess.RailGrid(["solve", planner, Scenario, "--out", Out, .. options]).Succeeded();
    }

    public void Dispose() => temp.Dispose();
}
