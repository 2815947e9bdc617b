using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each line's trains an hour, with today's beside the plan's.</summary>
internal static class HourlyPage
{
    private const string Name = "Trains an hour";

    /// <summary>None without a timetable of today's.</summary>
    public static IEnumerable<Page> Of(StoredPlan plan)
    {
        var counts = plan.Parts().SelectMany(Read).ToList();
        if (counts.Count == 0)
            yield break;

        var first = counts.Min(own => own.Hour);
        int[] hours = [.. Enumerable.Range(first, counts.Max(own => own.Hour) - first + 1)];
        object?[] header =
        [
            "Line",
            "Direction",
            "Counted at",
            "Days",
            "Timetable",
            .. hours.Select(hour => Clock.Short(hour * Clock.Hour)),
        ];
        var rows = counts.GroupBy(own => own.Service).SelectMany(service => Rows(service, hours));
        yield return new Page(
            Name,
            [26, 10, 26, 10, 10, .. hours.Select(_ => 7)],
            rows.Prepend(new PageRow(header, Look.Heading))
        )
        {
            FrozenRows = 1,
            FrozenColumns = 1,
        };
    }

    private static IEnumerable<PageRow> Rows(IGrouping<Service, Count> counts, int[] hours)
    {
        var (line, direction, station, days) = counts.Key;
        PageRow Row(string timetable, Func<Count, int> trains, Look look) =>
            new(
                [
                    line,
                    direction,
                    station,
                    Week.NameOf(days),
                    timetable,
                    .. hours.Select(hour => (object)counts.Where(own => own.Hour == hour).Sum(trains)),
                ],
                look
            );
        yield return Row("plan", own => own.Trains, Look.Plain);
        yield return Row("today", own => own.Todays, Look.Aside);
        yield return Row("change", own => own.Trains - own.Todays, Look.Aside);
    }

    private static List<Count> Read(StoredPlan plan)
    {
        var counts = new List<Count>();
        plan.Own(HourlyTrains.Shape, row =>
        {
            int Whole(string column) => row.Whole(row.Column(column));
            row.ForEachRow(() =>
            {
                var id = row.Text(row.Column("station"));
                var station = plan.Network.TryFindStation(id, out var known) ? plan.Network.Stations[known].Name : id;
                var service = new Service(row.Text(row.Column("line")), Whole("direction"), station, plan.Days);
                counts.Add(new Count(service, Whole("hour"), Whole("trains"), Whole("today_trains")));
            });
            return counts;
        });
        return counts;
    }

    private sealed record Service(string Line, int Direction, string Station, Days Days);

    private sealed record Count(Service Service, int Hour, int Trains, int Todays);
}
