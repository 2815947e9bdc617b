using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

public class LinePlanImportTests
{
    private static readonly FeedRequest WithLinePlan = new() { LinePlan = true };

    [Fact]
    public void Trains_are_periodic_daily_or_weekly_by_when_their_stop_pattern_runs()
    {
        using var feed = new SyntheticFeed();
        foreach (var service in new[] { "work", "rest" })
        {
            foreach (var time in new[] { "06:10", "08:20", "10:10" })
                feed.Trip($"slow-{service}-{time}", "r1", "A B D E", SyntheticFeed.At(time), service);
            feed.Trip($"fast-{service}", "r2", "E A", SyntheticFeed.At("09:00"), service);
        }
        feed.Trip("peak", "r1", "A B D E", SyntheticFeed.At("07:00"))
            .Trip("outing", "r1", "A C E", SyntheticFeed.At("11:00"), "rest");
        var scenario = feed.Import(WithLinePlan);

        Assert.Equal(
            [
                "P1,Corridor,0,periodic,,,A B D E,,0",
                "D1,Corridor,1,daily,08:00,,E A,,0",
                "W1,Corridor,0,weekly,06:00,Mon Tue Wed Thu Fri,A B D E,,0",
                "W2,Corridor,0,weekly,10:00,Sat Sun,A C E,,0",
            ],
            File.ReadLines(Path.Combine(feed.Folder, "line_plan.csv")).Skip(1)
        );
        Assert.Equal("EDCBA", Stations(scenario, scenario.Network.Find("Corridor", 1)!));
    }

    [Fact]
    public void A_branch_becomes_a_line_of_its_own()
    {
        using var feed = new SyntheticFeed().Shuttle("r1", "A B C D", "06:00", 2).Shuttle("r2", "A B F", "06:05", 2);
        feed.Files["stops.txt"] = feed.Files["stops.txt"].Replace("48.05,2.0", "48.01,2.03");
        var scenario = feed.Import(WithLinePlan);
        Assert.Equal(
            ["ABCD", "ABF", "DCBA", "FBA"],
            LinePlanReader.Read(scenario).Trains.Select(train => Stations(scenario, train.Line)).Distinct().Order()
        );
    }

    [Fact]
    public void A_week_of_Caltrain_keeps_every_run_and_solves()
    {
        using var folder = new TempFolder();
        new FeedImport(Places.Shared("data", "raw", "feeds", "caltrain-2017.zip"), WithLinePlan, Settings.Defaults, _ =>
        { }).Write(folder.Root, _ => { });
        var ids = Scenarios.Read(folder.Root).Network.Stations.Select(station => station.Id).ToList();
        folder.Write(
            "demand.csv",
            "origin,destination,passengers\n"
                + string.Concat(from a in ids from b in ids.Take(3) where a != b select $"{a},{b},100\n")
        );
        var scenario = Scenarios.Read(folder.Root, "week.effort=0.05");
        var plan = Scenarios.Solve("week", scenario).Plans[0];

        Assert.Equal(scenario.Timetable.Sum(trip => trip.Days.Split().Count()), plan.Figures.Number("train_days"));
        static double Hours(IEnumerable<Trip> trips) =>
            trips.Sum(trip => trip.Days.Split().Count() * (trip.Calls[^1].Arrival - trip.Calls[0].Departure)) / 3600.0;
        Scenarios.AssertClose(Hours(scenario.Timetable), Hours(plan.Timetable), 0.05);
        File.WriteAllBytes(
            folder["planned.csv"],
            CsvWriter.ToBytes(TimetableFile.ToSheet(plan.Timetable, scenario.Network))
        );
        RunningProgram.Reference("week.py", folder.Root, folder["planned.csv"]).Succeeded();
    }

    private static string Stations(Scenario scenario, Pattern line) =>
        string.Concat(line.Calls.Select(call => scenario.Network.Stations[call.Station].Id));
}
