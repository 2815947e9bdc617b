using System.CommandLine;
using RailGrid.Core;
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
        Description = "Stops then, and writes the best so far.",
        HelpName = "SECONDS",
    };
    private const int MostThreads = 1024;
    private static readonly Option<string> FarmOption = new("--farm")
    {
        Description = "Runs on a shared farm, and not in this process.",
        HelpName = "URL",
    };

    public static Command AddTo(Command command)
    {
        foreach (
            var option in new Option[]
            {
                OutOption,
                ScenarioOptions.Set,
                SeedOption,
                ThreadsOption,
                TimeLimitOption,
                FarmOption,
            }
        )
        {
            command.Add(option);
        }
        return command;
    }

    public static RunOptions From(ParseResult parsed) =>
        new(
            ImportCommand.Path(parsed, OutOption),
            parsed.GetValue(SeedOption),
            ThreadsIn(parsed),
            TimeLimits.Of(parsed.GetValue(TimeLimitOption), TimeLimitOption.Name),
            parsed.GetValue(FarmOption)
        );

    public static int ThreadsIn(ParseResult parsed) =>
        Within(parsed, ThreadsOption, 1, MostThreads) ?? Environment.ProcessorCount;

    public static int? Within(ParseResult parsed, Option<int?> option, int least, int most) =>
        parsed.GetValue(option) is var value && !(value < least || value > most)
            ? value
            : throw new InputException(new(option.Name), $"{value} is out of range", $"Give {least} to {most}");
}
