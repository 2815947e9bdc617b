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
            ImportDelaysCommand.Create(),
            ImportInstanceCommand.Create(),
        };
}
