using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>One key of <c>scenario.toml</c>: what it means, its default and the values it accepts.</summary>
internal abstract class Setting(string key, JsonNode? fallback, SettingRange range)
{
    /// <summary>As in <c>--set</c>: <c>table.key</c>.</summary>
    public string Key { get; } = key;

    /// <summary>
    /// The default as the user would write it. Null if there is none, or if it depends on the scenario.
    /// </summary>
    public JsonNode? Default { get; } = fallback;

    public SettingRange Range { get; } = range;

    /// <summary>What forms and <c>railgrid settings</c> say of it. A test sees that every setting has this.</summary>
    public SettingWords? Words { get; protected init; }

    public Mention Named => new(new(Key, Label, Setting: Key));

    /// <summary>For a result's notes, which are read in the terminal, in the console and on paper alike.</summary>
    public string InWords => $"“{Label}” ({Key})";

    private string Label => Words?.Label ?? Key;

    public Mention Given(string value) => new(new($"--set {Key}={value}", Label, Setting: Key, Value: value));

    /// <summary>The place where it is given, marked as this setting's.</summary>
    public Location At(Location where) => where with { Label = Label, Setting = Key };

    public static Setting<int> Whole(string key, int fallback, int least = 0, int most = Clock.Latest) =>
        new(key, fallback, WholeIn(least, most), value => ReadWhole(value, least, most));

    public static Setting<int?> OptionalWhole(string key, int least = 0, int most = Clock.Latest) =>
        new(key, null, WholeIn(least, most), value => ReadWhole(value, least, most));

    public static Setting<double> Number(string key, double fallback, double least = 0, double most = 1e9) =>
        new(key, fallback, NumberIn(least, most), value => ReadNumber(value, least, most));

    public static Setting<double?> OptionalNumber(string key, double least = 0, double most = 1e9) =>
        new(key, null, NumberIn(least, most), value => ReadNumber(value, least, most));

    public static Setting<bool> Flag(string key, bool fallback) =>
        new(key, fallback, new("flag", "true or false"), value => value.GetValue<bool>());

    public static Setting<string?> Text(string key, string? fallback = null) =>
        new(key, fallback, new("text", "a text in quotes"), ReadText);

    /// <summary>One of a few words. The first is the default.</summary>
    public static Setting<string> Choice(string key, params string[] words) =>
        new(key, words[0], new("choice", "one of " + string.Join(", ", words)) { Choices = words }, value =>
            words.FirstOrDefault(word => word.Equals(ReadText(value), StringComparison.OrdinalIgnoreCase))
            ?? throw new FormatException()
        );

    /// <summary>By its id or its name. It is looked for once the network has been read.</summary>
    public static Setting<string?> Station(string key) =>
        new(key, null, new("station", "a station's id or name"), ReadText);

    public static Setting<int?> Time(string key) =>
        new(key, null, new("time", "a clock time such as \"08:30\""), value => ReadTime(value));

    public static Setting<int[]?> Times(string key) =>
        new(key, null, new("times", "a list of clock times such as [\"08:00\", \"10:00\"]"), value =>
            ReadList(value, ReadTime)
        );

    public static Setting<string[]?> Texts(string key) =>
        new(key, null, new("texts", "a list such as [\"a\", \"b\"]"), value => ReadList(value, ReadText));

    public static Setting<double[]?> NumberList(string key) =>
        new(key, null, new("numbers", "a list of numbers, none negative, such as [0.5, 1]"), value =>
            ReadList(value, item => ReadNumber(item, 0, 1e9))
        );

    public static Setting<Days> Day(string key) =>
        new(key, null, new("choice", "one of Mon … Sun") { Choices = [.. Week.Each.Select(day => $"{day}")] }, value =>
            Week.TryParse(ReadText(value), out var day) && Week.Each.Contains(day) ? day : throw new FormatException()
        );

    /// <summary>Throws unless this setting accepts the value.</summary>
    public abstract void Validate(JsonNode value, Location where);

    private static SettingRange WholeIn(int least, int most) =>
        new("whole", $"a whole number from {least} to {most}", least, most);

    private static SettingRange NumberIn(double least, double most) =>
        new("number", $"a number from {least} to {most}", least, most);

    private static string ReadText(JsonNode value) =>
        value is JsonValue ? value.ToString() : throw new FormatException();

    private static int ReadTime(JsonNode value)
    {
        var text = ReadText(value).Trim();
        return text.Contains(':') && Clock.TryParse(text, out var time) ? time : throw new FormatException();
    }

    private static double ReadNumber(JsonNode value, double least, double most)
    {
        var number = double.Parse(value.ToJsonString());
        return number >= least && number <= most ? number : throw new FormatException();
    }

    private static int ReadWhole(JsonNode value, int least, int most)
    {
        var number = ReadNumber(value, least, most);
        return double.IsInteger(number) ? (int)number : throw new FormatException();
    }

    private static T[] ReadList<T>(JsonNode value, Func<JsonNode, T> read) =>
        value is JsonArray items ? [.. items.Select(item => read(item!))] : [read(value)];
}

/// <summary>
/// A setting whose value is a <typeparamref name="T"/>. Unset and without a default, it reads as <c>default</c>.
/// </summary>
internal sealed class Setting<T>(string key, JsonNode? fallback, SettingRange range, Func<JsonNode, T> read)
    : Setting(key, fallback, range)
{
    /// <param name="unit">Needed only where the key does not end in one.</param>
    public Setting<T> Means(string label, string meaning, string? unit = null, string? unset = null) =>
        new(Key, Default, Range, read) { Words = new(label, meaning, unit ?? SettingWords.UnitOf(Key), unset) };

    public override void Validate(JsonNode value, Location where) => Read(value, where);

    public T Read(JsonNode? value, Location where)
    {
        try
        {
            return value is null ? default! : read(value);
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new InputException(
                At(where),
                $"{Named} cannot be {(value is JsonValue ? $"'{value}'" : value!.ToJsonString())}",
                $"Give {Range.InWords}"
            );
        }
    }
}
