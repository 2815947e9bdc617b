using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Day;

namespace RailGrid.Tests.Day;

/// <summary>Each operating rule, on a copy of the example city.</summary>
public sealed class OperableDayTests : IDisposable
{
    private readonly TempFolder city = TempFolder.QuickRiverton();

    public void Dispose() => city.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Locked_trips_are_in_every_plan_as_they_are(bool inBands)
    {
        Thorough.Require();
        if (inBands)
            city.Edit("scenario.toml", "[day]", "[day]\nmax_headway_changes = 14");
        var scenario = Scenarios.Read(city.Root);
        var today = scenario.Today().OrderBy(trip => trip.Origin.Departure).ToList();
        Trip[] locked =
        [
            today.First(trip => trip.Line == "Red" && trip.Origin.Departure > 8 * Clock.Hour),
            today.First(trip => trip.Line == "Green" && trip.Origin.Departure > 12 * Clock.Hour).Shifted(70),
            today.Last(trip => trip.Line == "Blue"),
        ];
        Lock(locked, scenario.Network);

        // Today is far from the limit on changes, and takes longer to bring within it.
        var plans = Solve(inBands ? ["search.evaluations=120000", "day.max_plans=2"] : []).Plans;

        Assert.NotEmpty(plans);
        foreach (var plan in plans)
        {
            Assert.All(locked, trip =>
                Assert.Equal(trip.Calls, plan.Timetable.Single(own => own.Name == trip.Name).Calls)
            );
        }
    }

    [Fact]
    public void Gaps_and_loads_stay_within_the_standards()
    {
        Thorough.Require();
        city.Write("standards.csv", "line,start,end,max_gap_s,max_load_pct\nGreen,10:00,12:00,300,\n,07:00,10:00,,60");

        foreach (var plan in Solve().Plans)
        {
            var green = plan
                .Timetable.Where(trip => trip is { Line: "Green", Direction: 0 })
                .Select(trip => trip.Destination.Arrival);
            int[] midday = [.. green.Where(time => time is > 10 * Clock.Hour + 600 and < 12 * Clock.Hour).Order()];
            Assert.InRange(midday.Length, 21, int.MaxValue);
            Assert.All(midday.Zip(midday.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0, 300));

            var loads = ReportReader.Sheet(city.Write("loads.txt", plan.Csv("loads.csv")));
            var peak = loads.Where(hop =>
                SyntheticFeed.At(hop["departure"]) is >= 7 * Clock.Hour and < 10 * Clock.Hour
            );
            Assert.InRange(peak.Max(hop => double.Parse(hop["load"])), 100, 0.6 * 500 + 0.01);
        }
    }

    [Fact]
    public void A_fleet_keeps_to_its_own_lines_size_and_prices()
    {
        city.Write(
            "fleets.csv",
            "fleet,lines,per_trainset,per_train_minute,trainsets\nold,Green,400,6,6\nnew,Red Red-UNI-FOU Blue,,,"
        );

        foreach (var plan in Solve().Plans)
        {
            var lineOf = plan.Timetable.ToDictionary(trip => trip.Name, trip => trip.Line);
            var duties = ReportReader
                .Sheet(city.Write("duties.txt", plan.Csv("circulation.csv")))
                .ToLookup(row => row["trainset"], row => lineOf[row["trip"]] == "Green");
            var old = duties.Count(duty => duty.First());
            var minutes = plan.Figures.Number("train_min") + plan.Figures.Number("empty_min");
            Assert.All(duties, duty => Assert.Single(duty.Distinct()));
            Assert.InRange(old, 1, 6);
            Assert.Equal(6 * minutes + 400 * old + 1500 * (duties.Count - old), plan.Figures.Number("cost"), 0.1);
        }
    }

    [Theory]
    [InlineData("stabling.csv", "station,trainsets\nNOR,20\nORC,1", "its stabling (Orchard) has room for 1")]
    [InlineData("stabling.csv", "station,trainsets\nNOR,20", "no stabling place lies on its lines")]
    [InlineData("fleets.csv", "fleet,lines,trainsets\nold,Green,1", "trainsets of 'old', and it has 1")]
    [InlineData("standards.csv", "start,end,max_load_pct\n08:00,09:00,10", "max_load_pct (10) cannot be met from")]
    public void An_impossible_demand_is_refused_with_the_rule_and_the_place(string file, string text, string message)
    {
        city.Write(file, text);

        var refusal = Assert.Throws<InfeasibleException>(() => Solve());

        Assert.Contains(file, refusal.Message);
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void Locked_trips_in_conflict_are_refused_by_name()
    {
        var scenario = Scenarios.Read(city.Root);
        var trip = scenario.Today()[0];
        Lock([trip, trip.Shifted(30) with { Name = "too-close" }], scenario.Network);

        var refusal = Assert.Throws<InfeasibleException>(() => Solve());

        Assert.Contains("locked_trips.csv", refusal.Message);
        Assert.Contains($"{trip.Name} and too-close", refusal.Message);
    }

    [Fact]
    public void With_no_search_to_speak_of_the_plan_is_still_not_worse_than_today_in_both()
    {
        var solution = Solve("search.evaluations=1");

        var figures = solution.Plans[solution.Recommended].Figures;
        var changes = new[] { figures.Number("cost_change_pct"), figures.Number("passenger_min_change_pct") };
        Assert.InRange(changes.Min(), -100, 1e-6);
        Assert.Equal(changes.Max() >= 0, solution.Notes.Any(note => note.Contains("No plan was found that beats")));
    }

    [Fact]
    public void A_search_that_is_stopped_still_gives_checked_plans()
    {
        var search = new DayProblem(Scenarios.Read(city.Root, "search.evaluations=40000", "day.max_plans=3")).Begin(1);
        foreach (var unit in search.Rounds().Take(3).SelectMany(round => round.Units))
            unit.Accept(unit.Step.Run(unit.Input, CancellationToken.None));

        var plans = search.Conclude(complete: false).Plans;

        Assert.NotEmpty(plans);
        Assert.All(plans, plan => Assert.Contains(plan.Sheets, sheet => sheet.File == "empty_runs.csv"));
    }

    [Fact]
    public void Without_rules_the_result_warns_of_what_is_lost()
    {
        foreach (var file in new[] { "stabling.csv", "standards.csv", "line_limits.csv" })
            File.Delete(city[file]);
        city.Edit("scenario.toml", "keep_span_s", "# keep_span_s");

        var notes = string.Join('\n', Solve("day.first_departure=06:30", "day.last_departure=22:30").Notes);

        Assert.Matches(@"First trains: \d+ of \d+ sections open later than today, by up to", notes);
        Assert.Matches(@"Last journeys: \d+ of 306 pairs of stations lose today's last journey", notes);
        Assert.Contains("Trainsets overnight", notes);
    }

    private void Lock(Trip[] trips, Network network) =>
        File.WriteAllBytes(city["locked_trips.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));

    private Solution Solve(params string[] settings) =>
        Scenarios.Solve("day", Scenarios.Read(city.Root, ["search.evaluations=30000", "day.max_plans=4", .. settings]));
}
