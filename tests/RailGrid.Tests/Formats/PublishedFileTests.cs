using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Feeds and ridership as operators published them.</summary>
public sealed class PublishedFileTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData("od-2016-03-31.csv")]
    [InlineData("od-2016-03-31.xls")]
    public void BART_carries_its_Thursday(string file)
    {
        var scenario = Import("bart/gtfs-2016.zip", $"bart/{file}", new RidershipRequest { TimeIsExit = true });
        var loading = new PassengerModel(scenario).Load(scenario.Today());
        Assert.Equal(45, scenario.Network.Stations.Length);
        Assert.InRange(loading.Passengers, 410_000, 416_000);
        Assert.InRange(loading.Unserved, 0, 0.02 * loading.Passengers);
    }

    [Fact]
    public void The_rows_of_the_BART_matrix_are_exits()
    {
        var scenario = Import(
            "bart/gtfs-2016.zip",
            "bart/od-matrix-2016-03-weekday.csv",
            new RidershipRequest { Aliases = [Raw("bart/aliases.csv")] }
        );
        Assert.True(scenario.Network.TryFindStation("RICH", out var richmond));
        var flows = scenario.Demand.On(scenario.Day);
        Assert.Equal(
            4337,
            flows.Where(flow => flow.Destination == richmond).Sum(flow => flow.Passengers),
            tolerance: 10
        );
        Assert.Equal(4437, flows.Where(flow => flow.Origin == richmond).Sum(flow => flow.Passengers), tolerance: 10);
    }

    [Fact]
    public void Bengaluru_has_the_passengers_of_the_prepared_week()
    {
        Thorough.Require();
        var request = new RidershipRequest
        {
            Aliases = [Raw("bengaluru/aliases.csv")],
            TimeIsExit = true,
            DropUnmatched = true,
            Dates = new DateRange(new(2025, 8, 4), new(2025, 8, 10)),
        };
        var scenario = Import("bengaluru/gtfs-2024", "bengaluru/stationpair-hourly.parquet", request);
        var prepared = new ScenarioFolder(Places.Shared("data", "bengaluru-week"), [], _ => { }).Read();
        Assert.All(Week.Each, day =>
            Assert.InRange(
                scenario.OnDay(day).Flows().Sum(flow => flow.Passengers)
                    / prepared.OnDay(day).Flows().Sum(flow => flow.Passengers),
                0.99,
                1.01
            )
        );
    }

    [Theory]
    [InlineData("nyc-subway-2018.zip")]
    [InlineData("mexico-city-2018.zip")]
    [InlineData("caltrain-2017.zip")]
    public void Every_station_of_a_feed_can_be_reached_on_the_lines_that_a_plan_must_run(string feed)
    {
        Thorough.Require();
        var scenario = Import($"feeds/{feed}");
        var held = scenario
            .Operating.Standards.Select(standard => standard.Line)
            .Concat(scenario.Get(DaySettings.Lines)!)
            .ToHashSet();
        var track = new TrackGraph(scenario.Network.Patterns.Where(pattern => held.Contains(pattern.Line)));
        var served = scenario.Today().SelectMany(trip => trip.Stops()).Select(call => call.Station).ToHashSet();
        Assert.Empty(served.Except(track.Reach(served.First())));
        Assert.NotEmpty(scenario.Today());
    }

    /// <summary>Few real timetables balance, since feeds leave out the runs to and from depots.</summary>
    private static void OnlyImbalance(Phrase warning) =>
        Assert.StartsWith("Today's trips do not balance", $"{warning}");

    private static string Raw(string path) => Places.Shared("data", "raw", path);

    private Scenario Import(string feed, string? ridership = null, RidershipRequest? request = null)
    {
        new FeedImport(Raw(feed), new FeedRequest(), Settings.Defaults, OnlyImbalance).Write(
            temp.Root,
            Hearing.Nothing
        );
        if (ridership is not null)
            new RidershipImport(new(Raw(ridership)), new ScenarioFolder(temp.Root, [], _ => { }), request!).Write();
        return new ScenarioFolder(temp.Root, [], Hearing.Nothing).Read();
    }
}
