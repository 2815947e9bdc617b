using System.CommandLine;
using System.CommandLine.Parsing;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Cli;

/// <summary>The day planner's questions, each as a command of its own. They stand for settings.</summary>
internal static class AskCommand
{
    private static readonly Option<double?> Save = new("--save")
    {
        Description = "The percentage of today's cost. Default: 2.",
        HelpName = "PERCENT",
    };

    private static readonly Option<double?> SaveTime = new("--save-time")
    {
        Description = "The percentage of the time that passengers lose today. Default: 0, so that they lose no more.",
        HelpName = "PERCENT",
    };

    private static readonly Option<int?> More = new("--more")
    {
        Description = "How many trainsets to try. Default: 3.",
        HelpName = "N",
    };

    public static Command Create() =>
        new(
            "ask",
            ScenarioOptions.Describe(
                "Answers one question about today's timetable, with the plan that does it.",
                $"ask {Questions.FewestChanges} examples/riverton --save 3 --out out/saving"
            )
        )
        {
            Question(Questions.FewestChanges, "What are the fewest changes that save so much?", Save, SaveTime),
            Question(
                Questions.FurtherTrainsets,
                "What would each further trainset gain, on which line and in which hours?",
                More
            ),
            Question(Questions.TodaysCost, "What is the best plan at today's cost?"),
        };

    /// <summary>None for any other command.</summary>
    public static IEnumerable<string> Settings(ParseResult parsed)
    {
        var asked = parsed.CommandResult;
        if (asked.Parent is not CommandResult { Command.Name: "ask" })
            return [];
        (Setting Setting, object? Value)[] given =
        [
            (DaySettings.Question, asked.Command.Name),
            (DaySettings.CostToSave, parsed.GetValue(Save)),
            (DaySettings.TimeToSave, parsed.GetValue(SaveTime)),
            (DaySettings.FurtherTrainsets, parsed.GetValue(More)),
        ];
        return given.Where(own => own.Value is not null).Select(own => $"{own.Setting.Key}={own.Value}");
    }

    private static Command Question(string name, string question, params Option[] options)
    {
        var command = new Command(
            name,
            ScenarioOptions.Describe(question, $"ask {name} examples/riverton --out out/answer")
        )
        {
            ScenarioOptions.Folder,
        };
        Array.ForEach(options, command.Add);
        RunOptions.AddTo(command).SetAction((parsed, _) => SolveCommand.Run(PlannerCatalogue.Named("day"), parsed, []));
        return command;
    }
}
