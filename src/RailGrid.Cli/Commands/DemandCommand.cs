using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class DemandCommand
{
    private const string Example = "demand upload ridership metro/demand.csv";
    private static readonly Argument<string> Name = new("NAME") { Description = "What schedules call this demand." };
    private static readonly Argument<string> File = new("FILE")
    {
        Description = "A demand.csv, such as import demand writes.",
    };

    public static Command Create() =>
        new("demand", ScenarioOptions.Describe("Keeps demand on a shared farm, for its schedules.", Example))
        {
            FarmOptions.Create("upload", "Makes a file the newest demand of a name.", Example, [Name, File], Upload),
            FarmOptions.Create(
                "list",
                "Lists the newest demand of each name.",
                "demand list",
                [ScenarioOptions.Json],
                List
            ),
        };

    private static async Task<int> Upload(RemoteFarm farm, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(Name);
        UserNames.Require(name, Name.Name);
        var demand = await farm.Upload<DemandView>(
            HttpMethod.Put,
            RemoteFarm.Route("demand", name),
            InputFile.At(parsed.GetRequiredValue(File))
        );
        Terminal.Result($"'{demand.Name}' is now {demand.Bytes:N0} bytes, with the SHA-256 {demand.Hash}.");
        return ExitCode.Done;
    }

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var all = await farm.Get<DemandView[]>("demand");
        return FarmOptions.Print(
            parsed,
            all,
            ["name", "bytes", "uploaded", "by"],
            all.Select(
                string[] (demand) =>
                    [demand.Name, $"{demand.Bytes:N0}", FarmOptions.When(demand.Uploaded), demand.MadeBy ?? ""]
            ),
            "No demand has been uploaded."
        );
    }
}
