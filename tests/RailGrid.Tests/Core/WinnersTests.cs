using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests.Core;

/// <summary>Whose journeys a timetable changes, and the limit on that.</summary>
public class WinnersTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(16);

    [Theory, MemberData(nameof(Seeds))]
    public void Changes_by_station_and_by_pair_agree_with_the_reference(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 4 + seed % 9, lines: 2 + seed % 4);
        var other = network.AddTimetable();
        File.Move(network.Folder["timetable.csv"], network.Folder["other.csv"]);
        network.AddTimetable();
        string[] settings = ["period.start=07:50"];
        var scenario = network.Read(settings);
        var model = new PassengerModel(scenario);
        var today = new Judgement(scenario, model, scenario.Today());

        var sheets = new WinnersAndLosers(scenario.Network, today, new Judgement(scenario, model, other)).Sheets();

        var theirs = RunningProgram
            .Reference("winners.py", [network.Folder.Root, network.Folder["other.csv"], .. settings])
            .Succeeded()
            .Json;
        foreach (var (table, sheet) in new[] { ("by_station", sheets[0]), ("by_pair", sheets[1]) })
        {
            var ours = sheet.Rows.ToDictionary(row => $"{row[0]} {row[1]}");
            var expected = theirs[table]!.AsObject().Where(group => (double)group.Value![0]! > 1e-4).ToList();
            Assert.Equal(expected.Count, ours.Values.Count(row => ((Figure)row[2]!).Value > 1e-4));
            foreach (var (key, figures) in expected)
            {
                Assert.Equal((double)figures![0]!, ((Figure)ours[key][2]!).Value, 0.01);
                Assert.Equal((double)figures[1]!, ((Figure)ours[key][3]!).Value, 0.06);
            }
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Every_delivered_passenger_is_in_the_table_of_journeys(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 9, lines: 4);
        var trips = network.AddTimetable();
        var scenario = network.Read();
        var lines = scenario.Network.Lines();
        var walks =
            from station in scenario.Network.Stations
            from line in lines
            select $"{station.Id},{line},{network.Random.Pick(lines)},{network.Random.Below(300)}\n";
        network.Folder.Write("transfers.csv", "station,from_line,to_line,walk_s\n" + string.Concat(walks));
        var model = new PassengerModel(network.Read());
        var loading = model.Load(trips);

        var table = model.Journeys(trips, loading);

        var all = new JourneyChanges(table, table).ByStationAndHour;
        Scenarios.AssertClose(loading.Served, all.Sum(own => own.Change.Passengers), 1e-5);
        Assert.All(all, own => Assert.Equal(0, own.Change.Seconds));
    }

    [Theory]
    [InlineData(149, 1)]
    [InlineData(150, 0)]
    public void Halving_a_service_costs_its_passengers_the_longer_wait_and_check_says_where(int limit, int exitCode)
    {
        using var folder = Shuttle();

        var run = InProcess.RailGrid(
            "check",
            folder.Root,
            "--timetable",
            folder["halved.csv"],
            $"--set=standards.max_loss_s={limit}"
        );

        Assert.Equal(exitCode == 0, run.ExitCode == 0);
        Assert.Equal(
            exitCode == 1,
            run.Output.Contains("the 600 passengers from Airport between 09:00 and 10:00 take 150 s longer")
        );
    }

    [Fact]
    public void A_late_train_for_those_whom_today_leaves_behind_is_no_loss()
    {
        using var folder = Shuttle();
        var scenario = Scenarios.Read(folder.Root);
        var model = new PassengerModel(scenario);
        var early = scenario.Today()[..18];
        Trip[] later = [.. early, scenario.Network.Patterns[0].TripAt(12 * Clock.Hour)];

        var changes = new Judgement(scenario, model, later).ChangesFrom(new Judgement(scenario, model, early));

        Assert.Equal(
            [(600, 0), (300, 0)],
            changes.ByStationAndHour.Select(own => (Math.Round(own.Change.Passengers), Math.Round(own.Change.Mean)))
        );
    }

    [Fact]
    public void A_comparison_leads_with_money_and_the_whole_journey_and_names_the_losers()
    {
        using var folder = Shuttle();
        string[] settings = [.. Reliability.RealDaysTests.Calm, "cost.days_per_year=250", "cost.currency=EUR"];

        var output = InProcess
            .RailGrid([
                "compare",
                folder.Root,
                folder["timetable.csv"],
                folder["halved.csv"],
                .. settings.Select(setting => $"--set={setting}"),
            ])
            .Succeeded()
            .Output;

        // Six trips of ten minutes and 8 km fewer, each with its trainset, since none comes back.
        Assert.Contains("saves 180,000 EUR a year", output);
        Assert.Contains("Running costs 30,000 EUR less, with 48 fewer train-km a day", output);
        Assert.Contains("6 trainsets fewer (150,000 EUR", output);
        Assert.Contains("takes 75 s more (+10.0%) door to door, and its waiting 75 s more (+50.0%)", output);
        Assert.Contains("0.0% of passengers gain over two minutes door to door, and 50.0% lose", output);
        Assert.Contains("Worst-hit stations: Airport at 09:00 (+150 s for 600 passengers)", output);
    }

    [Theory]
    [InlineData(50, 0)]
    [InlineData(25, 1200 * 10 / 3.0)]
    [InlineData(0, 1200 * 10 / 2.0)]
    public void Crowding_rises_evenly_from_full_seats_to_a_full_train(int seats, double minutes)
    {
        using var folder = Shuttle();
        var scenario = Scenarios.Read(folder.Root, $"trains.seats={seats}", "passengers.crowding_weight=0.5");

        var figures = new Judgement(scenario, new PassengerModel(scenario), scenario.Today()).Figures();

        Assert.Equal(minutes, figures["crowded_min"], 1e-6);
        Assert.Equal(1200 * 2.5 + minutes / 2, figures["passenger_min"], 1e-6);
        Assert.Equal(1200 * 12.5, figures["journey_min"], 1e-6);
    }

    [Fact]
    public void A_gain_that_rests_on_full_trains_is_named_as_unsure()
    {
        using var folder = Shuttle();
        var scenario = Scenarios.Read(folder.Root, Reliability.RealDaysTests.Calm);
        var model = new PassengerModel(scenario);
        var line = scenario.Network.Patterns[0];
        Judgement Of(IEnumerable<int> minutes) =>
            new(scenario, model, [.. minutes.Select(minute => line.TripAt(8 * Clock.Hour + 60 * minute))]);

        // Today's trains come in pairs, and the plan's evenly but only just often enough.
        var today = Of(Enumerable.Range(1, 14).SelectMany(pair => new[] { 12 * pair - 1, 12 * pair }));
        var plan = Of(Enumerable.Range(1, 16).Select(train => 9 * train));
        var sentence = new HowSure(HowSure.Judge(model, plan, today)).Sentence();

        Assert.Matches(
            @"becomes a loss with trains 15% smaller \(\+[^)]*\)\. It holds with demand 10% up .*, delays doubled",
            sentence
        );
    }

    /// <summary>
    /// Ten passengers a minute for two hours, and trains of 100 every five minutes, or ten in the second hour.
    /// </summary>
    private static TempFolder Shuttle()
    {
        var folder = new TempFolder();
        folder.Write(
            "scenario.toml",
            "[period]\nstart = \"08:00\"\nend = \"11:00\"\n[trains]\ncapacity = 100\n[cost]\nper_train_minute = "
                + "2\nper_trainset = 100\n"
        );
        folder.Write("stations.csv", "station,name\nA,Airport\nB,Bay\n");
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s,km\nS,0,A,0,0,0\nS,0,B,600,0,8\n");
        folder.Write("demand.csv", "origin,destination,passengers,start,end\nA,B,1200,08:00,10:00\n");
        var network = Scenarios.Read(folder.Root).Network;
        void Write(string file, IEnumerable<int> trains)
        {
            Trip[] trips = [.. trains.Select(train => network.Patterns[0].TripAt(8 * Clock.Hour + 300 * train))];
            File.WriteAllBytes(folder[file], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
        }
        Write("timetable.csv", Enumerable.Range(1, 24));
        Write("halved.csv", Enumerable.Range(1, 24).Where(train => train <= 12 || train % 2 == 0));
        return folder;
    }
}
