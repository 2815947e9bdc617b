using System.Text.RegularExpressions;
using RailGrid.Formats;

namespace RailGrid.Tests.Manual;

public class TutorialTests
{
    private const string SettingsFile = "city/scenario.toml";

    [Fact]
    public void The_tutorial_runs_and_prints_what_it_quotes()
    {
        using var folder = new TempFolder();
        var printed = "";

        foreach (var block in Page.At(Path.Combine(Places.Repository, "docs", "guide", "command-line.md")).Blocks())
        {
            foreach (var (table, key, line) in block.Settings())
                folder.Write(SettingsFile, With(folder.Read(SettingsFile), table, key, line));
            if (block.Commands().Any())
                printed = string.Concat(block.Commands().Select(command => Run(folder, command)));
            Assert.All(block.Output(), line => Assert.Contains(line, printed));
        }

        Assert.Contains("xl/workbook.xml", ResultFiles.Unpack(File.ReadAllBytes(folder["timetable.xlsx"])).Keys);
        Assert.Contains("stop_times.txt", ResultFiles.Unpack(File.ReadAllBytes(folder["new-feed.zip"])).Keys);
    }

    /// <summary><c>RAILGRID_INSTALLED</c> names an installed command, to try in place of this build.</summary>
    private static string Run(TempFolder folder, string[] command)
    {
        string[] program = Environment.GetEnvironmentVariable("RAILGRID_INSTALLED") is { Length: > 0 } installed
            ? [installed]
            : ["dotnet", Path.Combine(AppContext.BaseDirectory, "railgrid.dll")];
        var outcome = RunningProgram.RunIn(folder.Root, program[0], [.. program[1..], .. command]).Succeeded();
        return outcome.Output + outcome.Error;
    }

    /// <summary>As the reader would edit it: the key's line is replaced, or else added to its table.</summary>
    private static string With(string settings, string table, string key, string line)
    {
        var heading = $"[{table}]";
        var without = Regex.Replace(settings, $@"(?m)^{key} =.*\n", "");
        return without.Contains(heading)
            ? without.Replace(heading, $"{heading}\n{line}")
            : $"{without}\n{heading}\n{line}\n";
    }
}
