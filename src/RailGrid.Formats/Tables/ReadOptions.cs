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
    Action<Phrase> Warn,
    DateOrder Order = DateOrder.Unknown
)
{
    static ReadOptions() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>For files that RailGrid wrote, or whose warnings another reading gives.</summary>
    public static ReadOptions Quiet => new(null, DecimalMark.Unknown, _ => { });

    public static ReadOptions From(Settings settings, Action<Phrase> warn)
    {
        var mark = settings.Get(InputSettings.Decimal) switch
        {
            "point" => DecimalMark.Point,
            "comma" => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };
        var order = settings.Get(InputSettings.Dates) switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => DateOrder.Unknown,
        };
        return new ReadOptions(StatedEncoding(settings), mark, warn, order);
    }

    private static Encoding? StatedEncoding(Settings settings)
    {
        if (settings.Get(InputSettings.Encoding) is not { } name)
            return null;
        var codePage = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(codePage, out var number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                settings.Where(InputSettings.Encoding),
                $"'{name}' is not an encoding",
                "Use a name such as windows-1252, windows-1251, gbk or shift_jis"
            );
        }
    }
}
