using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Tests;

/// <summary>The operating rules that <c>import gtfs</c> takes from today's service.</summary>
public class OperatingImportTests
{
    [Fact]
    public void Without_blocks_trainsets_stand_where_the_days_trains_begin()
    {
        using var feed = SyntheticFeed.Simple();

        var scenario = feed.Import();

        var places = scenario.Operating.Stabling!.Places.Select(station => scenario.Network.Stations[station].Id);
        Assert.Equal(["A", "D"], places.Order());
        Assert.Contains(feed.Said, note => note.Contains("since the feed has no blocks"));
        Assert.Equal(12, scenario.Get(DaySettings.MaxHeadwayChanges));
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void With_blocks_they_stand_where_blocks_begin()
    {
        using var feed = new SyntheticFeed();

        var scenario = feed.Import(path: Places.Example("riverton-feed"));

        Assert.Contains(feed.Said, note => note.Contains("where the feed's blocks begin and end"));
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void Lines_that_run_side_by_side_get_tracks_of_their_own_and_the_safety_headway_stays()
    {
        using var feed = new SyntheticFeed()
            .Shuttle("r1", "A B C D", "06:00", 24)
            .Shuttle("r2", "E B C F", "06:00", 24);

        var scenario = feed.Import();

        Assert.Equal(120, scenario.Get(ScenarioSettings.SafetyHeadway));
        Assert.Contains(feed.Said, note => note.Contains("tracks of their own between 1 pair"));
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void Small_hours_written_as_the_next_morning_end_the_evening_and_the_night_stays_closed()
    {
        using var feed = new SyntheticFeed();
        foreach (var service in new[] { "work", "rest" })
        {
            feed.Shuttle("r1", "A B C D", "00:00", 3, service, every: 900)
                .Shuttle("r1", "A B C D", "06:00", 72, service, every: 900);
        }

        var scenario = feed.Import();

        var limits = scenario.Operating.LineLimits.For("Red");
        Assert.Equal(
            (SyntheticFeed.At("06:00"), SyntheticFeed.At("24:30")),
            (limits.FirstDeparture, limits.LastDeparture)
        );
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void Irregular_headways_are_left_free()
    {
        using var feed = new SyntheticFeed();
        for (var run = 0; run < 40; run++)
        {
            var start = SyntheticFeed.At("06:00") + 600 * run + 60 * (run * run % 5);
            feed.Trip($"out{run}", "r1", "A B C", start).Trip($"back{run}", "r1", "C B A", start);
        }

        var scenario = feed.Import();

        Assert.Null(scenario.Get(DaySettings.MaxHeadwayChanges));
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void A_network_in_two_parts_is_warned_of()
    {
        using var feed = new SyntheticFeed().Shuttle("r1", "A B C", "06:00", 24).Shuttle("r2", "E F", "06:00", 24);

        var outcome = InProcess.RailGrid("import", "gtfs", feed.Zip(), "--out", feed["parts"]).Succeeded();

        Assert.Contains("The network is in 2 parts: no station joins Blue to the rest", outcome.Error);
    }

    [Theory]
    [InlineData("stabling.csv", "station,trainsets\nNOR,4\nNOR,2", 3, "is already on line 2")]
    [InlineData("stabling.csv", "station,trainsets\nNRO,4", 2, "NRO")]
    [InlineData("stabling.csv", "station,trainsets\nNOR,2.5", 2, "trainsets")]
    [InlineData("fleets.csv", "fleet,lines\na,Red Gren", 2, "'Gren', which is not in lines.csv")]
    [InlineData("fleets.csv", "fleet,lines\na,Green\nb,Green", 3, "already worked by fleet 'a'")]
    [InlineData("standards.csv", "start,end,max_gap_s\n09:00,08:00,600", 2, "end is not after start")]
    [InlineData("standards.csv", "start,end,max_load_pct\n08:00,09:00,0.8", 2, "Write a percentage")]
    [InlineData("standards.csv", "start,end,max_gap_s\n08:00,09:00,", 2, "sets no standard")]
    [InlineData("line_limits.csv", "line,days\nRed,Mon Tue\nRed,Tue", 3, "already has limits for these days")]
    [InlineData("line_limits.csv", "line,first_departure,last_departure\nRed,06:00,00:30", 2, "written 24:30")]
    public void A_fault_in_a_rules_file_is_named_by_file_and_line(string file, string text, int line, string message)
    {
        using var city = TempFolder.CopyOf(Places.Example("riverton"));
        city.Write(file, text);

        var error = Assert.ThrowsAny<InputException>(() => Scenarios.Read(city.Root).Operating);

        Assert.Contains($"{file}:{line}:", error.Message);
        Assert.Contains(message, error.Message);
    }

    private static void AssertTodayKeepsTheRules(Scenario scenario) =>
        Assert.Empty(new TimetableAudit(scenario, scenario.Timetable, null).Violations());
}
