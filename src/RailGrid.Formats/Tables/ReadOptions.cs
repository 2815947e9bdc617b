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
    public static readonly Setting<string?> EncodingName = Setting.Text("input.encoding");
    public static readonly Setting<string> Decimal = Setting.Choice("input.decimal", "auto", "point", "comma");
    public static readonly Setting<string> Dates = Setting.Choice("input.dates", "auto", "dmy", "mdy");
    public static readonly Setting[] Settings = [EncodingName, Decimal, Dates];

    static ReadOptions() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static ReadOptions From(Settings settings, Action<string> warn) =>
        new(
            Named(settings),
            settings.Get(Decimal) switch
            {
                "point" => DecimalMark.Point,
                "comma" => DecimalMark.Comma,
                _ => DecimalMark.Unknown,
            },
            warn,
            settings.Get(Dates) switch
            {
                "dmy" => DateOrder.DayFirst,
                "mdy" => DateOrder.MonthFirst,
                _ => DateOrder.Unknown,
            }
        );

    private static Encoding? Named(Settings settings)
    {
        var name = settings.Get(EncodingName);
        try
        {
            return name is null ? null
                : int.TryParse(
                    name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                    out var page
                )
                    ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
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
