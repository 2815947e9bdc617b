using System.CommandLine;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>The command line's form of some options of an import or an export.</summary>
internal sealed class OptionSet(IEnumerable<InputOption> described)
{
    private readonly OrderedDictionary<InputOption, Option> options = new(
        described.Select(option => KeyValuePair.Create(option, Create(option)))
    );

    public Option this[InputOption option] => options[option];

    /// <summary>Any word is taken for a file, so a misspelt option would be too.</summary>
    public static string[] Files(ParseResult parsed, Argument<string[]> argument)
    {
        var paths = parsed.GetValue(argument) ?? [];
        var unknown = Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path));
        var known = parsed.CommandResult.Command.Options.Select(option => option.Name);
        return unknown is null
            ? paths
            : throw new InputException(new(unknown), "this is not an option", Spelling.Suggest(unknown, known));
    }

    public Command AddTo(Command command)
    {
        foreach (var option in options.Values)
            command.Add(option);
        return command;
    }

    public GivenOptions In(ParseResult parsed)
    {
        string[] ValuesOf(InputOption option) =>
            options.GetValueOrDefault(option) switch
            {
                Option<bool> flag when parsed.GetValue(flag) => ["true"],
                Option<string[]> list => parsed.GetValue(list) ?? [],
                Option<string> one when parsed.GetValue(one) is { } text => [text],
                _ => [],
            };
        return new GivenOptions(ValuesOf, option => option.Flag);
    }

    private static Option Create(InputOption described)
    {
        var option = described switch
        {
            { Kind: OptionKind.Flag } => (Option)new Option<bool>(described.Flag),
            { IsRepeatable: true } => new Option<string[]>(described.Flag),
            { Choices: { } choices } => new Option<string>(described.Flag).AcceptOnlyFromAmong(choices),
            _ => new Option<string>(described.Flag),
        };
        var repeatable = described.IsRepeatable ? " Repeatable." : "";
        var unset = described.Unset is null ? "" : $" Default: {described.Unset}.";
        option.Description = described.Meaning + repeatable + unset;
        option.HelpName = described.Form;
        return option;
    }
}
