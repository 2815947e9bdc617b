using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Writes a <c>scenario.toml</c> for a person to read and edit.</summary>
internal sealed partial class SettingsText
{
    private readonly OrderedDictionary<string, (JsonNode Value, string? Comment)> entries = new()
    {
        ["format"] = (SettingsReader.Format, null),
    };

    /// <summary>Replaces any earlier value of the key.</summary>
    public void Set(string key, JsonNode value, string? comment = null) => entries[key] = (value, comment);

    public void Set(Setting setting, JsonNode value, string? comment = null) => Set(setting.Key, value, comment);

    public string Write(IEnumerable<string> heading)
    {
        var text = new StringBuilder();
        foreach (var line in heading)
            text.Append($"# {string.Concat(line.Where(letter => !char.IsControl(letter)))}\n");
        foreach (var table in entries.GroupBy(entry => TableOf(entry.Key)))
        {
            text.Append(table.Key == "" ? "\n" : $"\n[{table.Key}]\n");
            foreach (var (key, (value, comment)) in table)
            {
                var name = key[(key.IndexOf('.') + 1)..];
                var remark = comment is null ? "" : $"  # {comment}";
                text.Append($"{name} = {Toml(value)}{remark}\n");
            }
        }
        return text.ToString();
    }

    /// <summary>
    /// The user's file with only <c>period.day</c> changed. Null if it is written in a way that one line's edit would
    /// not do for.
    /// </summary>
    public static string? WithDay(InputFile file, Days day)
    {
        using var reader = TextDecoding.Open(file, TextDecoding.Detect(file, ReadOptions.Quiet));
        var text = reader.ReadToEnd();
        var edited = DayLine().IsMatch(text)
            ? DayLine().Replace(text, $"$1\"{day}\"", 1)
            : PeriodHeading().Replace(text, $"$0day = \"{day}\"$1", 1);
        try
        {
            var settings = SettingsReader.Parse(edited.ReplaceLineEndings("\n"), file.Name);
            return settings.Get(ScenarioSettings.Day) == day ? edited : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    [GeneratedRegex("""^([ \t]*(?:period\.)?day[ \t]*=[ \t]*)["'][^"'\n]*["']""", RegexOptions.Multiline)]
    private static partial Regex DayLine();

    [GeneratedRegex(@"^[ \t]*\[period\][^\r\n]*(\r?\n)", RegexOptions.Multiline)]
    private static partial Regex PeriodHeading();

    /// <summary>Blank for a key at the top of the file.</summary>
    private static string TableOf(string key) => key[..Math.Max(0, key.IndexOf('.'))];

    private static string Toml(JsonNode value) =>
        value.GetValueKind() switch
        {
            JsonValueKind.Array => $"[{string.Join(", ", value.AsArray().Select(item => Toml(item!)))}]",
            JsonValueKind.String => $"\"{string.Concat(value.ToString().Select(Escaped))}\"",
            _ => value.ToJsonString(),
        };

    private static string Escaped(char letter) =>
        letter switch
        {
            '"' or '\\' => $"\\{letter}",
            _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
            _ => $"{letter}",
        };
}
