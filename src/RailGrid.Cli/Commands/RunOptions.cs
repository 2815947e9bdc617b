using System.CommandLine;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>What every command that runs on a farm takes.</summary>
internal sealed record RunOptions(string Out, int Seed, int Threads, TimeSpan? TimeLimit)
{
    private const int MostThreads = 1024;
    private const double LongestLimit = 1e7;
    private static readonly Option<string> OutOption = new("--out") { Description = "The result folder.", HelpName = "DIR", Required = true };
    private static readonly Option<int?> SeedOption = new("--seed") { Description = "Seeds the random searches. Default: 1.", HelpName = "N" };
    private static readonly Option<int?> ThreadsOption = new("--threads") { Description = "Solver threads. Default: all cores.", HelpName = "N" };
    private static readonly Option<double?> TimeLimitOption = new("--time-limit") { Description = "Stops then, and writes the best so far.", HelpName = "SECONDS" };

    public static Command AddTo(Command command)
    {
        foreach (var option in new Option[] { OutOption, ScenarioOptions.Set, SeedOption, ThreadsOption, TimeLimitOption }) command.Add(option);
        return command;
    }

    public static RunOptions From(ParseResult parsed)
    {
        var (folder, threads, seconds) = (parsed.GetRequiredValue(OutOption), parsed.GetValue(ThreadsOption), parsed.GetValue(TimeLimitOption));
        if (string.IsNullOrWhiteSpace(folder)) throw new InputException(new("--out"), "the folder's name is blank", "Name a folder");
        if (threads is < 1 or > MostThreads) throw new InputException(new("--threads"), $"{threads} is out of range", $"Give 1 to {MostThreads}");
        if (seconds is not (null or (> 0 and <= LongestLimit)))
            throw new InputException(new("--time-limit"), $"{seconds} is out of range", $"Give seconds above 0, up to {LongestLimit:N0}");
        return new RunOptions(folder, parsed.GetValue(SeedOption) ?? 1, threads ?? Environment.ProcessorCount, seconds is { } limit ? TimeSpan.FromSeconds(limit) : null);
    }
}
