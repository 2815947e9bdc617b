using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The options that say how records of stop times are to be read.</summary>
internal static class DelayOption
{
    public static readonly InputOption Column = RidershipOption.Column with
    {
        Meaning = $"Names a column, or none. The roles are {VisitHeadings.RoleWords}.",
        Unset = "found by usual names",
    };

    public static readonly InputOption[] All =
    [
        Column,
        RidershipOption.Where,
        RidershipOption.Skip,
        RidershipOption.TimeZone,
    ];

    public static DelayRequest Request(string[] files, GivenOptions given) =>
        new(files)
        {
            Columns = given.Each(Column),
            Where = given.Each(RidershipOption.Where),
            Skip = given.Each(RidershipOption.Skip),
            TimeZone = given.Text(RidershipOption.TimeZone),
        };
}
