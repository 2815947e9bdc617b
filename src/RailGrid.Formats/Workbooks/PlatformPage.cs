using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each platform's day: the trains that come to it, and what they leave as.</summary>
internal static class PlatformPage
{
    /// <summary>None if the plan assigns no platforms.</summary>
    public static IEnumerable<Page> Of(StoredPlan plan)
    {
        string[] header = ["Station", "Platform", "Days", "From", "Arrives as", "Until", "Leaves as"];
        static object Time(int? time) => time is { } known ? new ClockTime(known) : "night";
        var rows =
            from use in plan.Platforms.Uses
            orderby use.Station, use.Platform.Length, use.Platform, use.Days
            let isNobody = use is { ArrivesAs: null, LeavesAs: null }
            let what = use.From is null ? "idle trainset" : "out of use"
            select new PageRow(
                [
                    plan.Network.Stations[use.Station].Name,
                    use.Platform,
                    Week.NameOf(use.Days & plan.Days),
                    Time(use.From),
                    isNobody ? what : use.ArrivesAs,
                    Time(use.Until),
                    use.LeavesAs,
                ],
                isNobody ? Look.Aside : Look.Plain
            );
        if (plan.Platforms.Uses.Count > 0)
        {
            yield return new Page(
                "Platforms",
                [30, 10, 10, 10, 30, 10, 30],
                rows.Prepend(new PageRow(header, Look.Heading))
            )
            {
                FrozenRows = 1,
            };
        }
    }
}
