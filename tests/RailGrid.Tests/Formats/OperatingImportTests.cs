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
        Assert.Equal(0.1, scenario.Get(DaySettings.MaxRoughness));
        Assert.Equal((180, 1), (scenario.Get(DaySettings.MaxHold), scenario.Get(ScenarioSettings.ExcessRideWeight)));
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
    public void Irregular_headways_may_stay_a_little_rougher_than_they_are()
    {
        using var feed = new SyntheticFeed();
        for (var run = 0; run < 40; run++)
        {
            var start = SyntheticFeed.At("06:00") + 600 * run + 60 * (run * run % 5);
            feed.Trip($"out{run}", "r1", "A B C", start).Trip($"back{run}", "r1", "C B A", start);
        }

        var scenario = feed.Import();

        var todays = Roughness.Of(scenario.Network, scenario.Today());
        Assert.InRange(todays, 0.1, 1);
        Assert.Equal(todays + 0.05, scenario.Get(DaySettings.MaxRoughness)!.Value, 0.0005);
        AssertTodayKeepsTheRules(scenario);
    }

    [Fact]
    public void Two_lines_of_one_railway_that_meet_by_design_get_a_second_track_only_there()
    {
        // Both share A to B a few minutes apart. The Blue trains that start at C leave it beside the Red ones.
        using var feed = new SyntheticFeed().Shuttle("r1", "A B C D", "06:00", 96).Shuttle("r2", "F A B", "06:01", 96);
        for (var run = 0; run < 12; run++)
            feed.Trip($"timed{run}", "r2", "C D E", SyntheticFeed.At("06:04") + 600 * run);
        var scenario = feed.Import();
        var named = scenario.Network.Patterns.SelectMany(line =>
            line.Sections().Where((_, call) => line.Tracks?[call + 1].Length > 0)
        );
        Assert.Equal(["Cèdre to Damson"], named.Select(scenario.Network.Describe).Distinct());
        Assert.Equal(120, scenario.Get(ScenarioSettings.SafetyHeadway));
        Assert.Empty(scenario.Conflicts(scenario.Today()));
    }

    [Fact]
    public void Today_is_charged_for_no_more_trainsets_than_its_blocks_have()
    {
        // One set works the shuttle, but turns in no time at one end, which no plan may.
        using var feed = new SyntheticFeed();
        for (var round = 0; round < 12; round++)
        {
            var start = SyntheticFeed.At("06:00") + 600 * round;
            feed.Trip($"out{round}", "r1", "A B C", start, shape: ",set1")
                .Trip($"back{round}", "r1", "C B A", start + 240, shape: ",set1");
        }
        feed.Files["trips.txt"] = feed.Files["trips.txt"].Replace("shape_id", "shape_id,block_id");
        var scenario = feed.Import();
        var circulation = new Circulator(scenario).Excused(scenario.Today());
        var bill = new Bill(scenario, circulation);
        Assert.Equal((2, 1), (circulation.Trainsets, bill.Trainsets));
        Assert.Equal(8.5 * (bill.TrainMinutes + bill.EmptyMinutes) + 3700, bill.Cost, 1e-6);
        Assert.Equal(
            2,
            new Bill(
                scenario,
                new Circulator(scenario).Excused([.. scenario.Today().Select(trip => trip.Shifted(60))])
            ).Trainsets
        );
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
    [InlineData(
        "running_times.csv",
        "line,direction,station,start,end,run_s\nRed,0,UNI,09:00,08:00,90",
        2,
        "end is not after"
    )]
    [InlineData(
        "running_times.csv",
        "line,direction,station,start,end,run_s\nRed,0,UNI,08:00,09:00,",
        2,
        "sets no time"
    )]
    [InlineData(
        "running_times.csv",
        "line,direction,station,start,end,run_s\nRed,0,ORC,08:00,09:00,90",
        2,
        "is not reached by"
    )]
    [InlineData(
        "running_times.csv",
        "line,direction,station,start,end,run_s\nRed,0,UNI,08:00,09:00,90\nRed,0,UNI,08:59,10:00,80",
        3,
        "line 2 already gives times"
    )]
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
