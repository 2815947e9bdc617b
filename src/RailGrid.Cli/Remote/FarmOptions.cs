using System.CommandLine;
using System.Text.Json;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>What every command that only talks to a shared farm takes.</summary>
internal static class FarmOptions
{
    private const string FarmVariable = "RAILGRID_FARM";
    private static readonly Option<string> Farm = new("--farm")
    {
        Description = $"Default: {FarmVariable}, else {ServerOptions.DefaultUrl}.",
        HelpName = "URL",
    };

    private static readonly Option<int> Most = new("--limit")
    {
        Description = "How many, up to 1000.",
        HelpName = "N",
        DefaultValueFactory = _ => 100,
    };
    private static readonly Option<int> Skip = new("--skip")
    {
        Description = "Leaves out this many of the newest, for the next page.",
        HelpName = "N",
    };

    public static Symbol[] Paging => [Most, Skip];

    public static string? Token => Variable(ServerOptions.TokenVariable);

    /// <summary>A secret mounted from a file often ends in a line break.</summary>
    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;

    public static Command Create(
        string name,
        string summary,
        string example,
        Symbol[] takes,
        Func<RemoteFarm, ParseResult, Task<int>> run
    )
    {
        var command = new Command(name, ScenarioOptions.Describe(summary, example));
        foreach (var argument in takes.OfType<Argument>())
            command.Add(argument);
        foreach (var option in takes.OfType<Option>().Append(Farm))
            command.Add(option);
        command.SetAction(
            async (parsed, _) =>
            {
                using var farm = new RemoteFarm(
                    parsed.GetValue(Farm) ?? Variable(FarmVariable) ?? ServerOptions.DefaultUrl,
                    Token
                );
                return await run(farm, parsed);
            }
        );
        return command;
    }

    /// <summary>Prints the API's own JSON if that was asked for, and a table if not.</summary>
    public static int Print<T>(
        ParseResult parsed,
        T answer,
        string[] header,
        IEnumerable<string[]> rows,
        string ifNone = ""
    )
    {
        if (parsed.GetValue(ScenarioOptions.Json))
            Terminal.Result(JsonSerializer.SerializeToNode(answer, Api.Json)!);
        else if (rows.ToList() is [_, ..] some)
            Terminal.Table(header, some);
        else
            Terminal.Result(ifNone);
        return ExitCode.Done;
    }

    /// <summary>The query for what <see cref="Paging"/> asks.</summary>
    public static string Page(ParseResult parsed) => $"skip={parsed.GetValue(Skip)}&take={parsed.GetValue(Most)}";

    public static string When(DateTimeOffset? time) => $"{time:yyyy-MM-dd HH:mm:ss zzz}";
}
