using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>Every combination of some settings' values, the last key varying fastest.</summary>
internal sealed class SweepGrid
{
    private const int MostPoints = 10_000;

    /// <param name="varied">Each <c>table.key=a,b,c</c>.</param>
    public SweepGrid(IEnumerable<string> varied)
    {
        foreach (var text in varied)
        {
            var where = new Location($"--vary {text}");
            var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            var key = parts[0];
            var values = Values(parts.ElementAtOrDefault(1) ?? "");
            if (values.Contains(""))
                throw new InputException(where, "a key or a value is missing", "Write table.key=a,b,c");
            if (values.Find(IsGroupOfThousands) is { } digits)
                throw new InputException(where, $"'{digits}' is not a value of its own", "Write 1000, and not 1,000");
            if (Keys.Contains(key))
                throw new InputException(where, $"{key} is varied twice", "List all its values in one --vary");
            if (key.StartsWith("input.", StringComparison.Ordinal))
                throw new InputException(where, "the files are read once for all points", $"Give {key} with --set");
            if ((long)Points.Count * values.Count > MostPoints)
                throw new InputException(where, $"the grid has more than {MostPoints:N0} points", "Use fewer values");
            Keys = [.. Keys, key];
            Points = [.. Points.SelectMany(point => values.Distinct().Select(string[] (value) => [.. point, value]))];
        }
    }

    public string[] Keys { get; } = [];

    public List<string[]> Points { get; } =
    [
        [],
    ];

    public Settings At(string[] point, Settings common)
    {
        var settings = common;
        foreach (var (key, value) in Keys.Zip(point))
            settings = SettingsReader.Override(settings, $"{key}={value}", "--vary");
        return settings;
    }

    private static bool IsGroupOfThousands(string value) => value is ['0', _, _] && value.All(char.IsAsciiDigit);

    /// <summary>The settings of the points whose values can be read.</summary>
    public List<Settings> Accepted(Settings common)
    {
        var accepted = new List<Settings>();
        foreach (var point in Points)
        {
            try
            {
                accepted.Add(At(point, common));
            }
            catch (InputException) when (Keys.All(key => SettingsCatalogue.All.Any(setting => setting.Key == key)))
            {
                // A bad value fails its own point later. A bad key would fail them all, so it is let through.
            }
        }
        return accepted;
    }

    /// <summary>Splits at commas outside brackets and quotes, so that a value can be a list.</summary>
    private static List<string> Values(string list)
    {
        var values = new List<string>();
        var start = 0;
        var depth = 0;
        var quoted = false;
        for (var at = 0; at < list.Length; at++)
        {
            quoted ^= list[at] == '"';
            if (quoted)
                continue;
            depth += list[at] switch
            {
                '[' => 1,
                ']' => -1,
                _ => 0,
            };
            if (list[at] != ',' || depth > 0)
                continue;
            values.Add(list[start..at].Trim());
            start = at + 1;
        }
        return [.. values, list[start..].Trim()];
    }
}
