namespace RailGrid.Core;

/// <summary>The values that a setting accepts.</summary>
/// <param name="Kind">By which a form chooses its control.</param>
internal sealed record SettingRange(string Kind, string InWords, double? Least = null, double? Most = null)
{
    public string[]? Choices { get; init; }
}

/// <summary>A setting as a planner would be told of it.</summary>
/// <param name="Unset">What holds without it, if it has no one default.</param>
internal sealed record SettingWords(string Label, string Meaning, string? Unit, string? Unset)
{
    public static string? UnitOf(string key) =>
        key[(key.LastIndexOf('_') + 1)..] switch
        {
            "s" => "seconds",
            "min" => "minutes",
            "pct" => "%",
            "kwh" => "kWh",
            "kmh" => "km/h",
            "kg" => "kg",
            "tonnes" => "tonnes",
            _ => null,
        };
}
