using System.Text;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Clusters;

/// <summary>What the command gives for a request, on one of the small examples, with no farm.</summary>
internal sealed class Laptop
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["routes"] = "four-stations",
        ["first-train"] = "first-trains",
        ["week"] = "high-speed-week",
    };
    private readonly Dictionary<string, string> known = [];

    public static string ScenarioOf(string problem) =>
        Path.Combine(Cluster.Repository(), "examples", Examples[problem]);

    /// <summary>Of a result's tables. Its summary and its report say how long the run took.</summary>
    public static string HashOf(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var tables = files.Where(file => Path.GetExtension(file.Key) == ".csv");
        var lines = tables.Select(file => $"{file.Key} {ContentAddressing.Hash(file.Value)}");
        return ContentAddressing.Hash(Encoding.UTF8.GetBytes(string.Join('\n', lines.Order(StringComparer.Ordinal))));
    }

    public async Task<string> Hash(JobBody request)
    {
        string[] command =
        [
            request.Vary is [_, ..] ? "sweep" : "solve",
            request.Problem,
            ScenarioOf(request.Problem),
            $"--seed={request.Seed}",
            .. request.Set!.Select(setting => $"--set={setting}"),
            .. request.Vary!.Select(values => $"--vary={values}"),
        ];
        var key = string.Join(' ', command);
        if (known.TryGetValue(key, out var hash))
            return hash;

        using var workspace = new Workspace();
        using var run = Daemon.RailGrid([.. command, "--out", workspace.Root]);
        if (await run.Ends() != 0)
            throw new InvalidOperationException(run.Log);
        var paths = Directory.GetFiles(workspace.Root, "*", SearchOption.AllDirectories);
        known[key] = HashOf(paths.ToDictionary(path => Path.GetRelativePath(workspace.Root, path), File.ReadAllBytes));
        return known[key];
    }
}
