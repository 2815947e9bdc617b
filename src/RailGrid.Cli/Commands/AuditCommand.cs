using System.CommandLine;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class AuditCommand
{
    private static readonly Option<string> Until = new("--until")
    {
        Description = "The last day, in UTC. Default: today.",
        HelpName = "DATE",
    };
    private static readonly Option<int> Days = new("--days")
    {
        Description = "How many days to look back, up to 366.",
        HelpName = "N",
        DefaultValueFactory = _ => 30,
    };

    public static Command Create() =>
        FarmOptions.Create(
            "audit",
            "Lists who changed what on a shared farm, and who was refused. It is for administrators.",
            "audit --days 7",
            [Until, Days, .. FarmOptions.Paging, ScenarioOptions.Json],
            List
        );

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var until = parsed.GetValue(Until) is { } date ? $"&until={Uri.EscapeDataString(date)}" : "";
        var entries = await farm.Get<AuditView[]>(
            $"audit?{FarmOptions.Page(parsed)}&days={parsed.GetValue(Days)}{until}"
        );
        static string[] Row(AuditView entry) =>
            [
                FarmOptions.When(entry.Time),
                entry.User ?? "",
                $"{entry.Action} {entry.Target}",
                entry.ForwardedFor is { } client ? $"{entry.Address}, for {client}" : entry.Address,
            ];
        return FarmOptions.Print(
            parsed,
            entries,
            ["when", "who", "what", "from"],
            entries.Select(Row),
            "Nothing was done."
        );
    }
}
