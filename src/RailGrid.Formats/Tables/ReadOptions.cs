using System.Text;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What the user says of how their files are saved, where a file cannot show it. The <c>[input]</c> table.
/// </summary>
/// <param name="Warn">Hears of anything that was assumed.</param>
internal sealed record ReadOptions(
    Encoding? Encoding,
    DecimalMark Mark,
    Action<string> Warn,
    DateOrder Order = DateOrder.Unknown
)
{
    public static readonly Setting<string?> EncodingName = Setting
        .Text("input.encoding")
        .Means("Text encoding", "Of files that are not UTF-8, such as windows-1251.", unset: "found from the file");

    public static readonly Setting<string> Decimal = Setting
        .Choice("input.decimal", "auto", "point", "comma")
        .Means("Decimal mark", "Where a file's numbers do not show it.");

    public static readonly Setting<string> Dates = Setting
        .Choice("input.dates", "auto", "dmy", "mdy")
        .Means("Order of dates", "Whether the day or the month comes first, where a file does not show it.");
    public static readonly Setting[] Settings = [EncodingName, Decimal, Dates];

    static ReadOptions() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>For files that RailGrid wrote, or whose warnings another reading gives.</summary>
    public static ReadOptions Quiet => new(null, DecimalMark.Unknown, _ => { });

    public static ReadOptions From(Settings settings, Action<string> warn)
    {
        var mark = settings.Get(Decimal) switch
        {
            "point" => DecimalMark.Point,
            "comma" => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };
        var order = settings.Get(Dates) switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => DateOrder.Unknown,
        };
        return new ReadOptions(StatedEncoding(settings), mark, warn, order);
    }

    private static Encoding? StatedEncoding(Settings settings)
    {
        if (settings.Get(EncodingName) is not { } name)
            return null;
        var codePage = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(codePage, out var number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                settings.Where(EncodingName),
                $"'{name}' is not an encoding",
                "Use a name such as windows-1252, windows-1251, gbk or shift_jis"
            );
        }
    }
}
