using System.CommandLine;
using RailGrid.Farm;

namespace RailGrid.Cli;

/// <summary>What every command that runs on a farm takes.</summary>
/// <param name="Farm">Null for a silo inside this process.</param>
internal sealed record RunOptions(string Out, int Seed, int Threads, TimeSpan? TimeLimit, string? Farm)
{
    public static readonly Option<string> OutOption = new("--out")
    {
        Description = "The result folder.",
        HelpName = "DIR",
        Required = true,
    };
    public static readonly Option<int> SeedOption = new("--seed")
    {
        Description = "Seeds the random searches.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    public static readonly Option<int?> ThreadsOption = new("--threads")
    {
        Description = "Solver threads in this process. Default: all cores.",
        HelpName = "N",
    };
    public static readonly Option<double?> TimeLimitOption = new("--time-limit")
    {
        Description = "Ends about then, with the best so far.",
        HelpName = "SECONDS",
    };
    public static readonly Option<int?> EffortOption = new("--effort")
    {
        Description = "About N times the work, for a better front. On a cluster, the time grows far less.",
        HelpName = "N",
    };

    public static readonly Option<string> KeepOption = new Option<string>("--keep")
    {
        Description = "Whose files are written: all plans', or only the recommended one's. Default: all.",
    }.AcceptOnlyFromAmong("all", "recommended");

    private const int MostThreads = 1024;
    private static readonly Option<string> FarmOption = new("--farm")
    {
        Description = "Runs on a shared farm, and not in this process.",
        HelpName = "URL",
    };

    public static Command AddTo(Command command)
    {
        Option[] options =
        [
            OutOption,
            ScenarioOptions.Set,
            SeedOption,
            EffortOption,
            KeepOption,
            ThreadsOption,
            TimeLimitOption,
            FarmOption,
        ];
        foreach (var option in options)
            command.Add(option);
        return command;
    }

    public static RunOptions From(ParseResult parsed) =>
        new(
            parsed.GetPath(OutOption),
            parsed.GetValue(SeedOption),
            ThreadsIn(parsed),
            TimeLimits.Of(parsed.GetValue(TimeLimitOption), TimeLimitOption.Name),
            parsed.GetValue(FarmOption)
        );

    public static int ThreadsIn(ParseResult parsed) =>
        parsed.GetWithin(ThreadsOption, 1, MostThreads) ?? Environment.ProcessorCount;
}
