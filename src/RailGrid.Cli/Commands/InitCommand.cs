using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class InitCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The scenario's folder." };
    private static readonly Option<string> Name = new Option<string>("--example")
    {
        Description = string.Join(", ", Example.All.Select(example => $"{example.Name} ({example.Planner})")),
        HelpName = "NAME",
        DefaultValueFactory = _ => "guangzhou-line3-north",
    }.AcceptOnlyFromAmong([.. Example.All.Select(example => example.Name)]);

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
            Name,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(Folder);
        var example = Example.Named(parsed.GetRequiredValue(Name))!;
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new InputException(new(Folder.Name), "this cannot be a folder", "Name a new one");
        var resources = example.Files();
        if (resources.Keys.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(new(taken), "this would be overwritten", "Name another folder");

        using var files = new StagedFiles(folder);
        foreach (var (name, open) in resources)
            files.Add(name, open().CopyTo);
        files.MoveIn();
        Terminal.Result($"Wrote the example {example.Name} to {folder}.");
        var next =
            example.Planner == Example.Import
                ? $"import gtfs {folder} --out riverton"
                : $"solve {example.Planner} {folder} --out out/{example.Name}";
        Terminal.Say($"Next: railgrid {next}");
        return ExitCode.Done;
    }
}
