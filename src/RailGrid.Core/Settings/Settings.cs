using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>A value that the user gave, as JSON text, and where they gave it.</summary>
internal sealed record GivenValue(string Json, Location Where);

/// <summary>
/// What <c>scenario.toml</c> and <c>--set</c> say. Anything else has its <see cref="Setting"/>'s default.
/// </summary>
internal sealed class Settings(IEnumerable<KeyValuePair<string, GivenValue>> given)
{
    public const string File = "scenario.toml";
    public static readonly Settings Defaults = new([]);

    public ImmutableSortedDictionary<string, GivenValue> Given { get; } =
        given.ToImmutableSortedDictionary(StringComparer.Ordinal);

    public T Get<T>(Setting<T> setting) => setting.Read(InForce(setting), Where(setting));

    public bool Has(Setting setting) => Given.ContainsKey(setting.Key);

    public JsonNode? InForce(Setting setting) =>
        (Given.GetValueOrDefault(setting.Key)?.Json ?? setting.Default?.ToJsonString()) is { } json
            ? JsonNode.Parse(json)
            : null;

    /// <summary>Where to send the user to change a setting.</summary>
    public Location Where(Setting setting) =>
        setting.At(Given.GetValueOrDefault(setting.Key)?.Where ?? new Location(File));

    public Settings With(Setting setting, JsonNode value, Location? where = null)
    {
        where ??= Where(setting);
        setting.Validate(value, where);
        return new Settings(Given.SetItem(setting.Key, new GivenValue(value.ToJsonString(), where)));
    }

    public Settings Without(params Setting[] settings) =>
        new(Given.RemoveRange(settings.Select(setting => setting.Key)));

    /// <summary>Refuses, by name, a lower limit that is above its upper one.</summary>
    public void RequireOrder(Setting<int> lower, Setting<int> upper)
    {
        if (Get(lower) > Get(upper))
        {
            throw new InputException(
                Where(Has(lower) ? lower : upper),
                $"{lower.Named} ({Get(lower)}) is above {upper.Named} ({Get(upper)})",
                "Lower the first or raise the second"
            );
        }
    }
}
