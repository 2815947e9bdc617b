using System.Text.RegularExpressions;

namespace RailGrid.Tests.Cli;

/// <summary>What a newcomer types first.</summary>
public class StartTests
{
    [Fact]
    public void Init_writes_every_example_and_overwrites_nothing()
    {
        using var folder = new TempFolder();
        foreach (var example in Directory.GetDirectories(Places.Example("")))
        {
            var name = Path.GetFileName(example);
            InProcess.RailGrid("init", folder[name], "--example", name).Succeeded();
            Assert.Equal(
                Directory.GetFiles(example).Order().Select(File.ReadAllText),
                Directory.GetFiles(folder[name]).Order().Select(File.ReadAllText)
            );
        }

        folder.Write("mine/demand.csv", "my own");
        Assert.Equal(2, InProcess.RailGrid("init", folder["mine"]).ExitCode);
        Assert.Equal(["my own"], Directory.GetFiles(folder["mine"]).Select(File.ReadAllText));
    }

    [Fact]
    public void Every_help_has_an_example_of_its_own_command()
    {
        var waiting = new Queue<string[]>([
            [],
        ]);
        var seen = new List<string>();
        while (waiting.TryDequeue(out var command))
        {
            var help = InProcess.RailGrid([.. command, "--help"]).Succeeded().Output.ReplaceLineEndings("\n");
            seen.Add(string.Join(' ', command));
            Assert.Contains($"Example: railgrid {seen[^1]}", help.Split("Usage:")[0]);
            foreach (
                Match listed in Regex.Matches(
                    help.Split("\nCommands:").ElementAtOrDefault(1) ?? "",
                    @"(?m)^  ([a-z-]+) "
                )
            )
            {
                waiting.Enqueue([.. command, listed.Groups[1].Value]);
            }
        }
        Assert.Contains("schedule add", seen);
        Assert.Matches(@"^\d+\.\d+\.\d+", InProcess.RailGrid("--version").Succeeded().Output);
    }
}
