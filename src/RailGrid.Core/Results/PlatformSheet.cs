namespace RailGrid.Core;

/// <summary>A plan's <c>platform_use.csv</c>: which train is at which platform, and when.</summary>
internal static class PlatformSheet
{
    public static readonly TableShape Shape = new(
        "platform_use.csv",
        ["station", "platform", "from", "until", "arrives_as", "leaves_as"],
        ["days"]
    );

    /// <summary>None without <c>platforms.csv</c>.</summary>
    public static Sheet[] Of(Scenario scenario, Operation operation, bool countsNights) =>
        scenario.Operating.Platforms.All.Count == 0
            ? []
            : [new Sheet(Shape.File, Shape.Required, Rows(scenario, operation, countsNights))];

    /// <param name="days">Each with the runs of its duties, under the names that they have in the week.</param>
    public static Sheet[] OfWeek(Scenario scenario, IEnumerable<NumberedDuty> days)
    {
        IEnumerable<object?[]> RowsOn(Days day)
        {
            var circulation = NumberedDuty.On(day, days);
            return Rows(scenario, circulation.AsOperation(scenario.Network), countsNights: true)
                .Select(object?[] (cells) => [.. cells, $"{day}"]);
        }
        return scenario.Operating.Platforms.All.Count == 0
            ? []
            : [new Sheet(Shape.File, Shape.Header, Week.Each.SelectMany(RowsOn))];
    }

    /// <summary>
    /// A blank time is the night's. A row without trips is a set that stands idle, or a platform that is out of use.
    /// </summary>
    private static IEnumerable<object?[]> Rows(Scenario scenario, Operation operation, bool countsNights)
    {
        static string? Time(int time) => time is Stay.Dawn or Stay.Dusk ? null : Clock.Format(Math.Max(0, time));
        foreach (var (station, visits) in new StationVisits(scenario, operation, countsNights).All())
        {
            var id = scenario.Network.Stations[station.Station].Id;
            foreach (var (visit, platform) in new PlatformAssignment(scenario, station).Of(visits))
            {
                foreach (
                    var stay in visit.Stays.DefaultIfEmpty(
                        new Stay(station.Station, null, visit.From, null, visit.Until)
                    )
                )
                {
                    yield return [id, platform, Time(stay.From), Time(stay.Until), stay.Came?.Name, stay.Goes?.Name];
                }
            }
        }
    }
}
