using System.Text.RegularExpressions;

namespace RailGrid.Tests.Manual;

/// <summary>A page's block of commands, settings or output.</summary>
internal sealed record Block(string Language, string Text)
{
    /// <summary>The arguments of each <c>railgrid</c> command.</summary>
    public IEnumerable<string[]> Commands() =>
        from line in In("sh").Replace("\\\n", " ").Split('\n')
        where line.StartsWith("railgrid ", StringComparison.Ordinal)
        let command = Regex.Replace(line, @"\s(#.*|&)$", "")
        select Regex.Matches(command, @"'[^']*'|""[^""]*""|\S+").Skip(1).Select(Unquoted).ToArray();

    public IEnumerable<(string Table, string Key, string Line)> Settings() =>
        from table in Regex.Matches(In("toml"), @"(?m)^\[(\w+)\]\n((?:\w.*\n)+)")
        from line in Regex.Matches(table.Groups[2].Value, @"(?m)^(\w+) =.*")
        select (table.Groups[1].Value, line.Groups[1].Value, line.Value);

    /// <summary>Without the lines that stand for more.</summary>
    public IEnumerable<string> Output() => In("text").Split('\n').Select(line => line.Trim()).Except(["", "…"]);

    private static string Unquoted(Match word) => word.Value[0] is '\'' or '"' ? word.Value[1..^1] : word.Value;

    private string In(string language) => Language == language ? Text : "";
}
