namespace RailGrid.Core;

/// <summary>The <c>[input]</c> table: how files are saved, where they cannot show it. No planner reads it.</summary>
internal static class InputSettings
{
    public static readonly Setting<string?> Encoding = Setting
        .Text("input.encoding")
        .Means("Text encoding", "Of files that are not UTF-8, such as windows-1251.", unset: "found from the file");

    public static readonly Setting<string> Decimal = Setting
        .Choice("input.decimal", "auto", "point", "comma")
        .Means("Decimal mark", "Whether 1.234 has a point before its decimals, where a file does not show it.");

    public static readonly Setting<string> Dates = Setting
        .Choice("input.dates", "auto", "dmy", "mdy")
        .Means("Order of dates", "Whether 03/04/2025 has the day first (dmy) or the month (mdy).");

    public static readonly Setting[] All = [Encoding, Decimal, Dates];

    public static Phrase SayOrderOfDates => $"Say which comes first: {Dates.Given("dmy")} or {Dates.Given("mdy")}";
}
