using System.CommandLine;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Cli;

internal static class AcceptCommand
{
    private static readonly Argument<string> Result = new("RESULT")
    {
        Description = "The folder that solve or ask wrote.",
    };

    private static readonly Option<string> Proposals = new("--proposals")
    {
        Description = "Their numbers in the plan's proposals.csv.",
        HelpName = "1,2,5",
        Required = true,
    };

    private static readonly Option<string> Plan = new("--plan")
    {
        Description = "Default: the recommended plan.",
        HelpName = "ID",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Makes the timetable of some of a plan's proposals: judged, checked and ready to export.",
            "accept out/saving --proposals 1,2 --out out/accepted"
        );
        var command = new Command("accept", description)
        {
            Result,
            Proposals,
            Plan,
            RunOptions.OutOption,
            RunOptions.ThreadsOption,
        };
        command.SetAction((parsed, _) => Run(parsed));
        return command;
    }

    private static Task<int> Run(ParseResult parsed)
    {
        var result = parsed.GetRequiredValue(Result);
        var options = new RunOptions(
            parsed.GetPath(RunOptions.OutOption),
            Seed: 1,
            RunOptions.ThreadsIn(parsed),
            TimeLimit: null,
            Farm: null
        );
        if (
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(result))
            == Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Out))
        )
        {
            throw new InputException(
                new(options.Out),
                "this is the result that has the proposals, which would be lost",
                "Give --out another folder"
            );
        }

        var ticked = Numbers(parsed.GetRequiredValue(Proposals));
        var plan = new OpenPlan(result, parsed.GetValue(Plan), ReadOptions.From(Settings.Defaults, Terminal.Warn));
        var scenario = plan.AsGiven(plan.Take(ticked, new(Proposals.Name)));
        return EmbeddedRun.Run(options, () =>
            store =>
                new JobSubmission(
                    store,
                    PlannerCatalogue.Named("day"),
                    scenario,
                    plan.InputHashes,
                    options.Seed
                ).Single(scenario.Settings)
        );
    }

    private static int[] Numbers(string list) =>
        Array.ConvertAll(list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), word =>
            int.TryParse(word, out var number)
                ? number
                : throw new InputException(
                    new(Proposals.Name),
                    $"'{word}' is not a proposal's number",
                    "Write them as 1,2,5"
                )
        );
}
