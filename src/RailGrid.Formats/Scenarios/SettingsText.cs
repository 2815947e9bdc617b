using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Writes a <c>scenario.toml</c> for a person to read and edit.</summary>
internal sealed class SettingsText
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

    /// <summary>Blank for a key at the top of the file.</summary>
    private static string TableOf(string key) => key[..Math.Max(0, key.IndexOf('.'))];

    public static string Toml(JsonNode value) =>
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
