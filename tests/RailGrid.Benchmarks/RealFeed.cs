namespace RailGrid.Benchmarks;

/// <summary>A published feed with its ridership, imported as a user would: no setting is edited afterwards.</summary>
/// <param name="Feed">The arguments of <c>import gtfs</c>.</param>
/// <param name="Ridership">The arguments of <c>import demand</c>.</param>
internal sealed record RealFeed(string Name, string[] Feed, string[] Ridership)
{
    private static readonly string[] WashingtonsPeriods =
    [
        "AM Peak=05:00-09:30",
        "Midday=09:30-15:00",
        "PM Peak=15:00-19:00",
        "Evening=19:00-24:00",
    ];

    public static RealFeed Bart(Bench bench) =>
        new(
            "BART",
            [bench.Data("raw", "bart", "gtfs-2016.zip"), "--date=2016-03-31"],
            [bench.Data("raw", "bart", "od-2016-03-31.xls"), "--time-is=exit"]
        );

    public static RealFeed Washington(Bench bench) =>
        new(
            "Washington",
            [bench.Data("raw", "washington", "gtfs-2023.zip"), "--date=2023-11-29"],
            [
                bench.Data("raw", "washington", "od-2012-05-weekday.csv"),
                "--aliases",
                bench.Data("raw", "washington", "aliases.csv"),
                .. WashingtonsPeriods.SelectMany(period => new[] { "--period", period }),
            ]
        );

    public static RealFeed NewYork(Bench bench) =>
        new(
            "New York",
            [bench.Data("raw", "feeds", "nyc-subway-2018.zip"), "--date=2018-06-26"],
            ["--entries", bench.Data("raw", "new-york", "entries-weekday.csv"), "--days=Tue"]
        );

    /// <summary>Returns the scenario's folder.</summary>
    public string ImportWith(string build, Bench bench)
    {
        var folder = bench.NewFolder();
        Bench.RailGridOf(build, ["import", "gtfs", .. Feed, "--out", folder]);
        Bench.RailGridOf(build, ["import", "demand", .. Ridership, "--into", folder]);
        return folder;
    }
}
