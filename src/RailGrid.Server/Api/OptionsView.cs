using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <param name="Name">Of its field.</param>
/// <param name="Kind">text, flag, whole, date or file.</param>
internal sealed record OptionView(
    string Name,
    string Label,
    string Meaning,
    string Kind,
    string? Form,
    bool Repeatable,
    string[]? Choices,
    string? Unset
)
{
    public static OptionView Of(InputOption option) =>
        new(
            option.Field,
            option.Label,
            option.Meaning,
            $"{option.Kind}".ToLowerInvariant(),
            option.Form,
            option.IsRepeatable,
            option.Choices,
            option.Unset
        );

    /// <summary>A form gives it beside the options, under its key.</summary>
    public static OptionView Of(Setting setting)
    {
        var words = setting.Words!;
        return new(
            setting.Key,
            words.Label,
            words.Meaning,
            "text",
            null,
            false,
            setting.Range.Choices?[1..],
            "as the file shows"
        );
    }
}

/// <summary>The fields of each import and export.</summary>
/// <param name="Files">How the files of any import are saved.</param>
internal sealed record OptionsView(
    OptionView[] Feed,
    OptionView[] Ridership,
    OptionView[] Delays,
    OptionView[] Files,
    OptionView[] ExportDates,
    OptionView[] ExportAgency
)
{
    public static readonly OptionsView All = new(
        Array.ConvertAll(FeedOption.All, OptionView.Of),
        Array.ConvertAll(RidershipOption.All, OptionView.Of),
        Array.ConvertAll(DelayOption.All, OptionView.Of),
        Array.ConvertAll(InputSettings.All, OptionView.Of),
        Array.ConvertAll(ExportOption.OfDates, OptionView.Of),
        Array.ConvertAll(ExportOption.OfAgency, OptionView.Of)
    );
}
