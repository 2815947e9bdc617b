using System.CommandLine;
using System.Text.RegularExpressions;
using RailGrid.Cli;
using RailGrid.Core;

namespace RailGrid.Tests.Manual;

/// <summary>The manual names nothing that does not exist.</summary>
public class ManualTests
{
    private static readonly RootCommand Root = CommandTree.Create();
    private static readonly HashSet<string> Options = [.. OptionsOf(Root)];
    private static readonly HashSet<string> Keys =
    [
        .. SettingsCatalogue.All.Concat(InputSettings.All).Select(setting => setting.Key),
    ];

    /// <summary>Of result.json, which read like settings.</summary>
    private static readonly string[] Figures = ["search.model_error", "search.penalty_after", "search.scored"];

    [Fact]
    public void Every_setting_option_command_and_link_exists() =>
        Assert.All(Page.All().Select(page => page.Path), path => Assert.Empty(Unknown(Page.At(path))));

    [Fact]
    public void The_generated_pages_say_what_the_product_does()
    {
        foreach (
            var (name, text) in new[]
            {
                ("settings", GeneratedPages.Settings()),
                ("commands", GeneratedPages.Commands()),
            }
        )
        {
            var path = Path.Combine(Places.Repository, "docs", "reference", $"{name}.md");
            if (Environment.GetEnvironmentVariable("RAILGRID_WRITE_MANUAL") == "true")
                File.WriteAllText(path, text);
            Assert.Equal(text, Page.At(path).Text);
        }
    }

    [Fact]
    public void The_guide_is_short_and_names_only_controls_that_the_console_has()
    {
        static string Read(string pattern, params string[] folder) =>
            string.Concat(
                Directory.GetFiles(Path.Combine([Places.Repository, .. folder]), pattern).Select(File.ReadAllText)
            );
        var guide = Read("*.md", "docs", "guide");
        var labels = SettingsCatalogue.All.Select(setting => setting.Words!.Label);
        var shown =
            Read("*", "src", "RailGrid.Server", "Console")
            + Read("*.cs", "src", "RailGrid.Formats", "Options")
            + string.Concat(labels);

        Assert.InRange(Regex.Count(guide, @"\S+"), 1, 6000);
        var controls = Found(guide, @"\*\*([^*]+)\*\*");
        Assert.All(controls, control => Assert.Contains(control.Replace('\'', '’'), shown.Replace('\'', '’')));
    }

    [Theory]
    [InlineData("Set `day.max_trains`.", "day.max_trains")]
    [InlineData("| `day.` | Meaning |\n|---|---|\n| `step_s`, `steps` | `other` |\n", "day.steps")]
    [InlineData("```toml\n[cost]\ncurrency = \"EUR\"\nper_trip = 3\n```", "cost.per_trip")]
    [InlineData("```sh\nrailgrid check city --set trian.capacity=9\n```", "trian.capacity")]
    [InlineData("Give `--quickly`, or `--seed`.", "--quickly")]
    [InlineData("```sh\nrailgrid check city --seed\n```", "check city --seed")]
    [InlineData("See [it](docs/README.md#nowhere).", "docs/README.md#nowhere")]
    public void A_name_that_does_not_exist_is_found(string text, string name) =>
        Assert.Equal([name], Unknown(new Page(Path.Combine(Places.Repository, "page.md"), text)).Distinct());

    private static IEnumerable<string> Unknown(Page page)
    {
        var commands = page.Blocks().SelectMany(block => block.Commands());
        return
        [
            .. SettingsNamedIn(page).Where(key => !Keys.Contains(key)),
            .. Found(OfRailGrid(page), @"(?<![\w-])(--[a-z][a-z-]*)").Where(option => !Options.Contains(option)),
            .. commands.Where(words => Root.Parse(words).Errors.Any()).Select(words => string.Join(' ', words)),
            .. Found(page.Prose, @"\]\((?!https?:)([^)]+)\)").Where(link => !Leads(page, link)),
        ];
    }

    private static IEnumerable<string> SettingsNamedIn(Page page)
    {
        var tables = string.Join('|', Keys.Select(key => key.Split('.')[0]).Distinct());
        var inFull = Found(page.Text, $@"(?<![\w./-])((?:{tables})\.(?!(?:md|csv|txt|json|py|js|zip|png)\b)[a-z]\w*)");
        var given = Found(OfRailGrid(page), @"--(?:set|vary) '?(?!table\.key)([\w.]+)=");

        // A table under the heading `day.` lists that table's keys in its first column.
        var listed =
            from table in Regex.Matches(page.Text, @"(?m)^\| `(\w+\.)` \|.*\n((?:\|.*\n)+)")
            from cell in Found(table.Groups[2].Value, @"(?m)^\|([^|]*)")
            from key in Found(cell, @"`(\w+)`")
            select table.Groups[1].Value + key;
        var written = page.Blocks()
            .SelectMany(block => block.Settings())
            .Select(setting => $"{setting.Table}.{setting.Key}");
        return inFull.Except(Figures).Concat(given).Concat(listed).Concat(written);
    }

    /// <summary>A page without the commands of other programs.</summary>
    private static string OfRailGrid(Page page) =>
        Regex.Replace(page.Prose, "`(dotnet|kubectl) [^`]*`", "")
        + string.Join(' ', page.Blocks().SelectMany(block => block.Commands()).SelectMany(words => words));

    private static bool Leads(Page page, string link)
    {
        var parts = link.Split('#');
        var path = parts[0] == "" ? page.Path : Path.Combine(Path.GetDirectoryName(page.Path)!, parts[0]);
        return Path.Exists(path) && (parts.Length == 1 || Page.At(path).Anchors().Contains(parts[1]));
    }

    private static IEnumerable<string> Found(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static IEnumerable<string> OptionsOf(Command command) =>
        command.Options.Select(option => option.Name).Concat(command.Subcommands.SelectMany(OptionsOf));
}
