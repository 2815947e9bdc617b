using System.Text;
using System.Text.Json.Nodes;
using RailGrid.Formats;
using Spectre.Console;

namespace RailGrid.Cli;

/// <summary>Results go to standard output, all else to standard error. Users' text is shown, never obeyed.</summary>
internal static class Terminal
{
    private const int NarrowestWrapped = 40;
    private const int UnwrappedWidth = 1000;

    public static void Result(string line) => Console.Out.WriteLine(Printable(line));

    public static void Result(JsonNode json) => Console.Out.Write(Encoding.UTF8.GetString(ResultWriter.ToBytes(json)));

    public static void Say(string line) => Console.Error.WriteLine(Printable(line));

    public static void Warn(Core.Phrase line) => Say($"warning: {line}");

    public static void Error(string line) => Say($"error: {line}");

    /// <summary>The answer is no, unless someone at a terminal says yes.</summary>
    public static bool Asks(string question)
    {
        if (Console.IsInputRedirected || Console.IsErrorRedirected)
            return false;
        Console.Error.Write($"{Printable(question)} [y/N] ");
        return Console.ReadLine()?.Trim().ToUpperInvariant() is "Y" or "YES";
    }

    /// <summary>A table on standard output.</summary>
    public static void Table(IReadOnlyList<string> header, IReadOnlyList<string[]> rows)
    {
        var wraps = !Console.IsOutputRedirected && Console.WindowWidth >= NarrowestWrapped;
        foreach (var line in Lines(header, rows, wraps ? Console.WindowWidth : UnwrappedWidth))
            Console.Out.WriteLine(line);
    }

    /// <summary>Of a table. Columns whose cells are all numbers are set to the right.</summary>
    public static List<string> Lines(IReadOnlyList<string> header, IReadOnlyList<string[]> rows, int width)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (column, name) in header.Index())
        {
            var numeric = rows.All(row => IsNumber(row[column]));
            table.AddColumn(
                new TableColumn(new Text(Printable(name)))
                {
                    Alignment = numeric ? Justify.Right : Justify.Left,
                    NoWrap = numeric || column == 0,
                }
            );
        }
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(cell))));

        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = width;
        console.Write(table);
        return [.. text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0)];
    }

    private static bool IsNumber(string cell) =>
        cell.All(letter => char.IsAsciiDigit(letter) || ".,+-%".Contains(letter));

    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));
}
