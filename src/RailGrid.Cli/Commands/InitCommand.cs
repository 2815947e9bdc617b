using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class InitCommand
{
    private const string Prefix = "examples/";
    private const string FeedExample = "riverton-feed";

    /// <summary>The bundled examples, each with the planner or command that it is for.</summary>
    private static readonly OrderedDictionary<string, string> Examples = new()
    {
        ["guangzhou-line3-north"] = "routes",
        ["guangzhou-line3"] = "routes",
        ["four-stations"] = "routes",
        ["first-trains"] = "first-train",
        ["riverton"] = "day",
        [FeedExample] = "import",
        ["two-lines"] = "day",
        ["high-speed-week"] = "week",
        ["two-loops"] = "energy",
    };
    private static readonly Argument<string> Folder = new("DIR") { Description = "The scenario's folder." };
    private static readonly Option<string> Example = new Option<string>("--example")
    {
        Description = string.Join(", ", Examples.Select(example => $"{example.Key} ({example.Value})")),
        HelpName = "NAME",
        DefaultValueFactory = _ => Examples.GetAt(0).Key,
    }.AcceptOnlyFromAmong([.. Examples.Keys]);

    public static Command Create()
    {
        var command = new Command(
            "init",
            ScenarioOptions.Describe(
                "Writes an example scenario, to solve or to start your own from.",
                "init metro --example riverton"
            )
        )
        {
            Folder,
            Example,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(Folder);
        var example = parsed.GetRequiredValue(Example);
        var assembly = typeof(InitCommand).Assembly;
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException(new(Folder.Name), "this cannot be a folder", "Name a new one");
        var resources = assembly
            .GetManifestResourceNames()
            .Where(name => name.Replace('\\', '/').StartsWith($"{Prefix}{example}/", StringComparison.Ordinal))
            .ToDictionary(name => name[$"{Prefix}{example}/".Length..]);
        if (resources.Keys.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(new(taken), "this would be overwritten", "Name another folder");

        using var files = new StagedFiles(folder);
        foreach (var (name, resource) in resources)
            files.Add(name, assembly.GetManifestResourceStream(resource)!.CopyTo);
        files.MoveIn();
        Terminal.Result($"Wrote the example {example} to {folder}.");
        var next =
            example == FeedExample
                ? $"import gtfs {folder} --out riverton"
                : $"solve {Examples[example]} {folder} --out out/{example}";
        Terminal.Say($"Next: railgrid {next}");
        return ExitCode.Done;
    }
}
