using System.CommandLine;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Cli;

internal static class SweepCommand
{
    private const int MostPoints = 10_000;
    private static readonly Argument<string> Problem = new Argument<string>("PROBLEM") { Description = "The planner." }
        .AcceptOnlyFromAmong([.. PlannerCatalogue.All.Select(planner => planner.Name)]);
    private static readonly Option<string[]> Vary = new("--vary") { Description = "A setting and its values. Repeat it for a grid.", HelpName = "table.key=a,b,c", Required = true };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe("Solves a scenario for every combination of some settings' values.",
            "sweep routes examples/four-stations --vary trains.capacity=40,50,60 --out out/capacity");
        var command = RunOptions.AddTo(new Command("sweep", description) { Problem, ScenarioOptions.Folder, Vary });
        command.SetAction((parsed, _) => Run(parsed));
        return command;
    }

    private static async Task<int> Run(ParseResult parsed)
    {
        var (options, planner) = (RunOptions.From(parsed), PlannerCatalogue.Named(parsed.GetRequiredValue(Problem)));
        var (keys, grid) = Grid(parsed.GetRequiredValue(Vary));
        using var run = new EmbeddedRun(options);
        var folder = ScenarioOptions.Open(parsed);
        Settings At(string[] values) =>
            keys.Zip(values).Aggregate(folder.Settings, (settings, pair) => SettingsReader.Override(settings, $"{pair.First}={pair.Second}", "--vary"));

        var accepted = new List<Settings>();
        foreach (var values in grid)
        {
            try
            {
                accepted.Add(At(values));
            }
            catch (InputException) when (keys.All(IsSetting))
            {
                // A bad value fails its own point later. A bad key would fail them all, so it is let through.
            }
        }
        var scenario = folder.Read(accepted);
        return await run.Run(store => new JobSubmission(store, planner, scenario, folder.Hashes, options.Seed)
            .Sweep(keys, grid.Select(values => (values, (Func<Settings>)(() => At(values))))));
    }

    private static bool IsSetting(string key) => PlannerCatalogue.Settings.Any(setting => setting.Key == key);

    /// <summary>Every combination, the last key varying fastest.</summary>
    private static (string[] Keys, List<string[]> Points) Grid(string[] varied)
    {
        var (keys, points) = (new List<string>(), new List<string[]> { Array.Empty<string>() });
        foreach (var text in varied)
        {
            var where = new Location($"--vary {text}");
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var list] || Values(list) is var values && values.Contains(""))
                throw new InputException(where, "a key or a value is missing", "Write table.key=a,b,c");
            if (keys.Contains(key)) throw new InputException(where, $"{key} is varied twice", "List all its values in one --vary");
            if (key.StartsWith("input.", StringComparison.Ordinal)) throw new InputException(where, "the files are read once for all points", $"Give {key} with --set");
            if ((long)points.Count * values.Count > MostPoints) throw new InputException(where, $"the grid has more than {MostPoints:N0} points", "Use fewer values");
            keys.Add(key);
            points = [.. points.SelectMany(point => values.Distinct().Select(string[] (value) => [.. point, value]))];
        }
        return ([.. keys], points);
    }

    /// <summary>Splits at commas outside brackets and quotes, so that a value can be a list.</summary>
    private static List<string> Values(string list)
    {
        var (values, start, depth, quoted) = (new List<string>(), 0, 0, false);
        for (var at = 0; at < list.Length; at++)
        {
            quoted ^= list[at] == '"';
            if (quoted) continue;
            depth += list[at] switch { '[' => 1, ']' => -1, _ => 0 };
            if (list[at] != ',' || depth > 0) continue;
            values.Add(list[start..at].Trim());
            start = at + 1;
        }
        return [.. values, list[start..].Trim()];
    }
}
