using System.Text.Json.Nodes;
using RailGrid.Core;
using Tomlyn.Syntax;

namespace RailGrid.Formats;

/// <summary>Reads <c>scenario.toml</c> and <c>--set</c>.</summary>
internal static class SettingsReader
{
    public const int Format = 1;
    private static readonly Setting<int> FormatNumber = Setting.Whole("format", Format, least: 1);
    private static readonly Dictionary<string, Setting> Known = SettingsCatalogue
        .All.Concat(InputSettings.All)
        .Append(FormatNumber)
        .ToDictionary(setting => setting.Key);

    public static Settings Read(InputFile file, Action<Phrase> warn)
    {
        var encoding = TextDecoding.Detect(file, ReadOptions.From(Settings.Defaults, warn));
        using var reader = TextDecoding.Open(file, encoding);
        var text = new char[Limits.SettingsBytes + 1];
        var length = reader.ReadBlock(text);
        if (length > Limits.SettingsBytes)
        {
            throw new InputException(
                new(file.Name),
                $"the file is larger than {Limits.Size(Limits.SettingsBytes)}",
                "Keep only settings in it"
            );
        }
        return Parse(new string(text, 0, length).ReplaceLineEndings("\n"), file.Name);
    }

    public static Settings Parse(string toml, string file)
    {
        var document = BoundedToml.Parse(toml, line => new(file, line));
        if (document.HasErrors && document.Diagnostics.MinBy(diagnostic => diagnostic.Span.Start.Offset) is { } error)
            throw NotToml(toml, file, error);
        var settings = Settings.Defaults;
        var faults = new List<Fault>();
        foreach (var (key, value) in Entries(document))
        {
            var where = new Location(file, value.Span.Start.Line + 1);
            try
            {
                settings = With(settings, key, ToJson(value), where);
            }
            catch (InputException fault)
            {
                faults.AddRange(fault.Faults);
            }
        }
        if (settings.Get(FormatNumber) > Format)
        {
            throw new InputException(
                settings.Where(FormatNumber),
                $"format {settings.Get(FormatNumber)} is newer than this RailGrid reads ({Format})",
                "Upgrade RailGrid"
            );
        }
        if (faults.Count > 0)
            throw new InputException(faults);
        return settings.Without(FormatNumber);
    }

    /// <summary>Applies each <c>--set</c> in turn.</summary>
    public static Settings Override(Settings settings, IEnumerable<string> assignments)
    {
        List<string> all = [.. assignments];
        if (all.Count > Limits.SettingsKeys || all.Sum(assignment => (long)assignment.Length) > Limits.SettingsBytes)
        {
            throw new InputException(
                new("--set"),
                $"there are more than {Limits.SettingsKeys:N0} of them, or {Limits.Size(Limits.SettingsBytes)} in all",
                "Give each setting once"
            );
        }
        return all.Aggregate(settings, (earlier, assignment) => Override(earlier, assignment));
    }

    /// <summary>
    /// Applies <c>table.key=value</c>, where the value is TOML, or else a bare string. No value unsets the key.
    /// </summary>
    public static Settings Override(Settings settings, string assignment, string option = "--set")
    {
        var where = new Location($"{option} {assignment}");
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var text])
            throw new InputException(where, "there is no '='", "Write table.key=value, as in routes.step_s=120");
        if (text == "")
            return settings.Without(Find(key, where));
        var document = BoundedToml.Parse($"value = {text}", _ => new($"{option} {key}"));
        var isToml = !document.HasErrors && document.KeyValues.Count() == 1;
        if (!isToml)
            return With(settings, key, JsonValue.Create(text), where);
        var entries = Flatten("", document.KeyValues.First());
        return entries.Aggregate(settings, (soFar, entry) =>
            With(soFar, key + entry.Key["value".Length..], ToJson(entry.Value), where)
        );
    }

    /// <summary>The keys of <c>[crews.bases]</c> are the user's own, so each becomes an item of one list.</summary>
    private static Settings With(Settings settings, string key, JsonNode value, Location where)
    {
        var bases = CrewSettings.Bases;
        if (!key.StartsWith($"{bases.Key}.", StringComparison.Ordinal))
            return settings.With(Find(key, where), value, where);

        var name = $"{key[(bases.Key.Length + 1)..]}: ";
        var others = (settings.Get(bases) ?? []).Where(entry => !entry.StartsWith(name, StringComparison.Ordinal));
        var entries = others.Append(name + string.Join(CrewSettings.BetweenPlaces, bases.Read(value, where)!));
        return settings.With(bases, new JsonArray([.. entries.Select(entry => JsonValue.Create(entry))]), where);
    }

    private static InputException NotToml(string toml, string file, DiagnosticMessage error)
    {
        // The parser notices an unclosed quote only where the next one opens, which may be many lines on.
        var hasMultilineText = toml.Contains("\"\"\"", StringComparison.Ordinal);
        bool LeavesQuoteOpen(string line) =>
            line.Count('"') % 2 == 1 && BoundedToml.Parse(line, _ => new(file)).HasErrors;
        var linesSoFar = toml.Split('\n').Take(error.Span.Start.Line + 1).ToList();
        var unclosed = hasMultilineText ? -1 : linesSoFar.FindIndex(LeavesQuoteOpen);

        var index = unclosed >= 0 ? unclosed : error.Span.Start.Line;
        var cause = unclosed >= 0 ? "a quote is opened and not closed" : error.Message.TrimEnd('.');
        return new InputException(
            new(file, index + 1),
            $"this is not valid TOML: {cause}",
            "Write key = value, each key once, with straight quotes around texts and clock times"
        );
    }

    /// <summary>Every value, under its whole key.</summary>
    private static List<(string Key, ValueSyntax Value)> Entries(DocumentSyntax document)
    {
        var entries = document.KeyValues.SelectMany(pair => Flatten("", pair)).ToList();
        foreach (var table in document.Tables)
            entries.AddRange(table.Items.SelectMany(pair => Flatten(NameOf(table.Name!) + ".", pair)));
        return entries;
    }

    private static Setting Find(string key, Location where)
    {
        if (Known.TryGetValue(key, out var setting))
            return setting;
        // A key under the wrong table is nearer to its namesake than to any spelling.
        var name = "." + key[(key.LastIndexOf('.') + 1)..];
        var namesakes = Known.Keys.Where(known => known.EndsWith(name, StringComparison.OrdinalIgnoreCase)).ToList();
        throw new InputException(
            where,
            $"'{key}' is not a setting",
            Spelling.Suggest(key, namesakes.Count > 0 ? namesakes : Known.Keys)
        ).Coded(FaultCodes.UnknownSetting);
    }

    private static IEnumerable<(string Key, ValueSyntax Value)> Flatten(string prefix, KeyValueSyntax pair) =>
        pair.Value is InlineTableSyntax table
            ? table.Items.SelectMany(item => Flatten($"{prefix}{NameOf(pair.Key!)}.", item.KeyValue!))
            : [(prefix + NameOf(pair.Key!), pair.Value!)];

    private static string NameOf(KeySyntax key)
    {
        var parts = key.DotKeys.Select(part => part.Key).Prepend(key.Key);
        var words = parts.Select(part =>
            part is StringValueSyntax quoted ? quoted.Value : ((BareKeySyntax)part!).Key!.Text
        );
        return string.Join('.', words);
    }

    private static JsonNode ToJson(ValueSyntax value) =>
        value switch
        {
            StringValueSyntax text => JsonValue.Create(text.Value!),
            IntegerValueSyntax whole => JsonValue.Create(whole.Value),
            FloatValueSyntax number when double.IsFinite(number.Value) => JsonValue.Create(number.Value),
            BooleanValueSyntax flag => JsonValue.Create(flag.Value),
            ArraySyntax list => new JsonArray([.. list.Items.Select(item => ToJson(item.Value!))]),
            DateTimeValueSyntax time => JsonValue.Create(time.Token!.Text!),
            _ => JsonValue.Create(value.ToString().Trim()),
        };
}
