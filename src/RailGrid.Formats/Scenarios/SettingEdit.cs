using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A change to one line of a user's <c>scenario.toml</c>, which leaves the rest as they wrote it.</summary>
/// <param name="Comment">Null keeps the line's own.</param>
internal sealed record SettingEdit(Setting Setting, JsonNode Value, string? Comment = null)
{
    private const RegexOptions ByLine = RegexOptions.Multiline;

    /// <summary>The edited text. Null if the file is written in a way that such edits would not do for.</summary>
    /// <param name="isDone">Asked of the settings that the new text gives.</param>
    public static string? Apply(InputFile file, IEnumerable<SettingEdit> edits, Func<Settings, bool> isDone)
    {
        using var reader = TextDecoding.Open(file, TextDecoding.Detect(file, ReadOptions.Quiet));
        var edited = edits.Aggregate(reader.ReadToEnd(), (text, edit) => edit.Of(text));
        try
        {
            return isDone(SettingsReader.Parse(edited.ReplaceLineEndings("\n"), file.Name)) ? edited : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string Of(string text)
    {
        var table = Setting.Key[..Setting.Key.IndexOf('.')];
        var name = Setting.Key[(table.Length + 1)..];
        var value = SettingsText.Toml(Value);
        var remark = Comment is null ? null : $"  # {Comment}";
        var newLine = text.Contains('\r') ? "\r\n" : "\n";

        // Under the table's heading and before the next, or else with the table's name before it.
        var heading = $@"^[ \t]*\[[ \t]*{table}[ \t]*\][^\n]*\n";
        var key = $@"(?:{heading}(?:(?![ \t]*\[)[^\n]*\n)*?[ \t]*|^[ \t]*{table}\.){name}[ \t]*=[ \t]*";
        var line = new Regex($@"({key})[^#\r\n]*?([ \t]*#[^\r\n]*)?(?=\r?$)", ByLine);
        if (line.IsMatch(text))
            return line.Replace(text, found => $"{found.Groups[1]}{value}{remark ?? found.Groups[2].Value}", 1);

        var added = $"{name} = {value}{remark}{newLine}";
        var start = Regex.Match(text, heading, ByLine);
        return start.Success
            ? text.Insert(start.Index + start.Length, added)
            : $"{text}{newLine}[{table}]{newLine}{added}";
    }
}
