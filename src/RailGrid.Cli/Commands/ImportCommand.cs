using System.CommandLine;

namespace RailGrid.Cli;

internal static class ImportCommand
{
    public static Command Create() =>
        new(
            "import",
            ScenarioOptions.Describe(
                "Makes a scenario from an operator's own files.",
                "import gtfs feed.zip --out metro"
            )
        )
        {
            ImportGtfsCommand.Create(),
            ImportDemandCommand.Create(),
        };

    /// <summary>
    /// A blank path would mean the current folder, which is seldom what a script's empty variable meant.
    /// </summary>
    public static string Path(ParseResult parsed, Option<string> option) =>
        parsed.GetRequiredValue(option) is var path && !string.IsNullOrWhiteSpace(path)
            ? path
            : throw new Core.InputException(new(option.Name), "the path is blank", "Name one");
}
