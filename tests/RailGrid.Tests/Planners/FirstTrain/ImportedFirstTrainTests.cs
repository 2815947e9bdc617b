using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests.FirstTrain;

public class ImportedFirstTrainTests
{
    private const string OnTime = "reliability.plan_for_delays=false";

    [Fact]
    public void Trains_that_start_mid_line_count_today_and_in_every_plan()
    {
        using var metro = new ImportedCase("first-train-midline");

        metro.Solve("first-train", OnTime);

        Assert.Contains("Main/0 from Elm at 06:00, Main/1 from Dogwood at 06:00", metro.Notes);
        Assert.Equal(
            Judged(Path.Combine(metro.Scenario, "timetable.csv")),
            (double)metro.Result["today"]!["travel_min"]!
        );
        Assert.Equal(Judged(metro.FileOfPlan("timetable.csv")), (double)metro.Plan["travel_min"]!);
        var starts = Sheet(metro.FileOfPlan("mid_line_trains.csv"))
            .Select(train => (train["from"], train["to"], train["departure_today"]));
        Assert.Equal([("E", "H", "06:00:00"), ("D", "A", "06:00:00")], starts);
    }

    [Fact]
    public void A_train_in_the_small_hours_is_no_first_train()
    {
        using var metro = new ImportedCase("first-train-midline");
        metro.Solve("first-train", OnTime);
        var clean = File.ReadAllText(Path.Combine(metro.Out, "front.csv"));
        var timetable = Path.Combine(metro.Scenario, "timetable.csv");
        var first = Sheet(timetable).GroupBy(call => call["trip"]).First(calls => calls.First()["station"] == "A");
        string AtNight(string cell) => cell.StartsWith("06:", StringComparison.Ordinal) ? $"00:{cell[3..]}" : cell;
        File.AppendAllLines(
            timetable,
            first.Select(call => string.Join(',', ["night", .. call.Values.Skip(1).Select(AtNight)]))
        );

        metro.Solve("first-train", OnTime);

        Assert.Equal(clean, File.ReadAllText(Path.Combine(metro.Out, "front.csv")));
        Assert.Contains("1 trips in the small hours", metro.Notes);
    }

    [Fact]
    public void Where_today_is_the_best_plan_it_is_kept()
    {
        using var metro = new ImportedCase("first-train-worse", "--set", "trains.safety_headway_s=120");

        metro.Solve("first-train", "passengers.walk_s=10");

        Assert.True((bool)metro.Result["keep_today"]!);
        Assert.Contains("No plan beats today", (string)metro.Result["answer"]!);
        Assert.Equal(0, (double)metro.Plan["deviation_min"]!);
    }

    [Fact]
    public void Where_every_plan_is_worse_than_today_none_is_recommended()
    {
        // On one track, the two lines can no longer run side by side.
        using var metro = new ImportedCase("first-train-worse", "--set", "trains.safety_headway_s=120");
        var lines = Path.Combine(metro.Scenario, "lines.csv");
        Assert.EndsWith(",track", File.ReadLines(lines).First());
        File.WriteAllLines(lines, [.. File.ReadAllLines(lines).Select(row => row[..row.LastIndexOf(',')])]);

        metro.Solve("first-train", "passengers.walk_s=10", OnTime);

        Assert.Null(metro.Result["recommended"]);
        Assert.Contains("none is recommended", (string)metro.Result["answer"]!);
        var export = InProcess.RailGrid("export", "gtfs", metro.Out, "--out", metro["feed.zip"]);
        Assert.Contains("name one with --plan", export.Error);
        InProcess.RailGrid("export", "gtfs", metro.Out, "--out", metro["feed.zip"], "--plan", "p001").Succeeded();
    }

    /// <summary>A hundred take the first train from I, and change once for each end of the main line.</summary>
    private static double Judged(string timetable)
    {
        static int At(Dictionary<string, string> call, string column) =>
            SyntheticFeed.At(call[column][..5]) + int.Parse(call[column][6..]);

        var trips = Sheet(timetable).GroupBy(call => call["trip"]).Select(calls => calls.ToList()).ToList();
        var feeder = trips.Where(calls => calls[0]["station"] == "I").MinBy(calls => At(calls[0], "departure"))!;
        var junction = feeder[^1]["station"];
        var ready = At(feeder[^1], "arrival") + 120;
        int Arrival(string end) =>
            trips
                .Where(calls => calls[^1]["station"] == end)
                .Where(calls => calls.Exists(call => call["station"] == junction && At(call, "departure") >= ready))
                .Min(calls => At(calls[^1], "arrival"));
        return 100 * (Arrival("A") + Arrival("H") - 2 * At(feeder[0], "departure")) / 60.0;
    }
}
