namespace RailGrid.Formats;

/// <summary>Each station's first and last trains, towards each end of each line, beside today's.</summary>
internal static class FirstAndLastPage
{
    public static Page Of(StoredPlan plan)
    {
        string[] header =
        [
            "Station",
            "Line",
            "Towards",
            "Days",
            "First train",
            "Last train",
            "Last train runs to",
            "First today",
            "Last today",
        ];
        var rows = FirstAndLast.Of(plan).Select(Row);
        return new Page(
            "First and last trains",
            [30, 18, 30, 10, 12, 12, 30, 12, 12],
            rows.Prepend(new PageRow(header, Look.Heading))
        )
        {
            FrozenRows = 1,
        };
    }

    private static PageRow Row(FirstAndLast own)
    {
        static ClockTime? Time(int? time) => time is { } known ? new ClockTime(known) : null;
        return new([
            own.Station,
            own.Line,
            own.Towards,
            own.Days,
            Time(own.First),
            Time(own.Last),
            own.LastRunsTo,
            Time(own.FirstToday),
            Time(own.LastToday),
        ]);
    }
}
