using RailGrid.Core;

namespace RailGrid.Tests.Reliability;

public class RealDaysTests
{
    public static readonly string[] Calm =
    [
        "reliability.start_delay_s=0",
        "reliability.drift_s=0",
        "reliability.walk_spread=0",
    ];

    public static TheoryData<int> Seeds => Scenarios.Seeds(20);

    public static TheoryData<int> FewSeeds => Scenarios.Seeds(6);

    [Theory, MemberData(nameof(FewSeeds))]
    public void The_expected_figure_is_the_references_within_sampling_error(int seed)
    {
        const int Samples = 200;
        using var network = new RandomNetwork(seed, stations: 4 + seed, lines: 3);
        var trips = network.AddTimetable();
        string[] settings =
        [
            $"reliability.samples={Samples}",
            $"reliability.start_delay_s={20 * seed}",
            "reliability.drift_s=15",
            $"reliability.knock_on={(seed % 2 == 0 ? "true" : "false")}",
            $"reliability.dwell_per_boarder_s={(seed % 3 == 0 ? 0 : 2)}",
        ];
        var ours = new PassengerModel(network.Read(settings)).RealDays.Expect(trips);

        var theirs = RunningProgram.Reference("stress.py", [network.Folder.Root, .. settings]).Succeeded().Json;
        void AssertAgrees(string column, string spread, double mean) =>
            Assert.Equal(
                (double)theirs[column]!,
                mean,
                3.5 * (double)theirs[spread]! * Math.Sqrt(2.0 / Samples) + 0.01
            );
        AssertAgrees(Expectation.Column, "spread", ours.Mean());
        AssertAgrees(Expectation.JourneyColumn, "journey_spread", ours.OtherMeans()[Expectation.JourneyColumn]);
        AssertAgrees(Expectation.WaitingColumn, "wait_spread", ours.OtherMeans()[Expectation.WaitingColumn]);
    }

    [Theory]
    [InlineData(180)]
    [InlineData(240)]
    [InlineData(7200)]
    public void A_late_trainset_leaves_late_by_what_its_layover_does_not_absorb(int layover)
    {
        using var junction = Junction();
        var scenario = Scenarios.Read(junction.Root, "reliability.start_delay_s=120", "trains.turnaround_s=180");
        var patterns = scenario.Network.Patterns;
        Trip[] trips = [patterns[0].TripAt(8 * Clock.Hour), patterns[1].TripAt(8 * Clock.Hour + 300 + layover)];
        List<(int Arrives, int Leaves)> Run(Turn[] turns)
        {
            var running = new LateRunning(scenario, Disturbance.Of(scenario), trips, Hop.InOrder(trips))
            {
                Turns = turns,
            };
            return [.. running.Samples().Select(_ => (running.Stops[0][^1].Arrival, running.Stops[1][0].Departure))];
        }

        var alone = Run([]);
        var turning = Run(Turn.Of(trips, null, scenario));

        Assert.Equal(alone.Select(day => Math.Max(day.Leaves, day.Arrives + 180)), turning.Select(day => day.Leaves));
        Assert.Equal(layover == 7200, alone.SequenceEqual(turning));
    }

    [Fact]
    public void Two_trains_at_one_time_are_sampled_with_knock_on()
    {
        var scenario = Scenarios.Example("shared-trunk", "reliability.knock_on=true", "reliability.samples=2");
        var trips = scenario.Today();

        Scenarios.AssertClose(
            Sampled(scenario, trips).Average(),
            Sampled(scenario, [.. trips, trips[40]]).Average(),
            0.02
        );
    }

    [Fact]
    public void Bengaluru_expects_what_the_reference_does()
    {
        var scenario = Scenarios.Shared("bengaluru-operations");
        Scenarios.AssertClose(3_325_000, Sampled(scenario, scenario.Today()).Average(), 0.002);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Without_disturbance_it_is_the_figure_on_paper(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 6, lines: 3);
        var trips = network.AddTimetable();
        var scenario = network.Read(Calm);
        var figures = new Judgement(scenario, new PassengerModel(scenario), trips).Figures();
        Assert.Equal(figures["passenger_min"], figures["expected_passenger_min"]);

        // Those days are not sampled, but would be the timetable itself.
        var running = new LateRunning(scenario, Disturbance.Of(scenario), trips, Hop.InOrder(trips));
        Assert.All(running.Samples(), _ => Assert.Equal(Hop.InOrder(trips), Hop.InOrder(running.Trips())));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Each_sample_is_the_judges_figure_for_a_day_that_could_be_run(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 4 + seed, lines: 4);
        var trips = network.AddTimetable();
        var scenario = network.Read("reliability.samples=4", "reliability.drift_s=20");
        var disturbance = Disturbance.Of(scenario);
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        var model = new PassengerModel(scenario);
        var sampled = model.RealDays.Expect(trips).Days;

        var hops = Hop.InOrder(trips);
        var running = new LateRunning(scenario, disturbance, trips, hops);
        foreach (var sample in running.Samples())
        {
            var paced = scenario.Network.WithWalks(seconds => disturbance.Walk(seconds, sample));
            var judged = model.Load(running.Trips(), paced).Time;
            Scenarios.AssertClose(judged.Lost, sampled[sample].Lost, 1e-4);
            Scenarios.AssertClose(judged.Journey, sampled[sample].Journey, 1e-4);
            Scenarios.AssertClose(judged.Waiting, sampled[sample].Waiting, 1e-4);
            Assert.All(hops, hop => Assert.True(running.DepartureOf(hop) >= hop.Departure));
            foreach (
                var (leader, hop) in hops.GroupBy(hop => (hop.Origin, hop.Target))
                    .SelectMany(own => own.Zip(own.Skip(1)))
            )
            {
                var gap = running.DepartureOf(hop) - running.DepartureOf(leader);
                Assert.True(gap >= Math.Min(safety, hop.Departure - leader.Departure));
            }
        }
    }

    [Fact]
    public void A_walk_between_two_lines_is_paced_like_a_stations_own()
    {
        using var own = TempFolder.CopyOf(Places.Example("riverton"));
        var plain = Scenarios.Read(own.Root, "passengers.walk_s=200");
        var lines = plain.Network.Lines();
        Transfer[] transfers =
        [
            .. from station in Enumerable.Range(0, plain.Network.Stations.Length)
            from feeder in lines
            from onward in lines
            select new Transfer(station, feeder, onward, plain.Network.Stations[station].Walk),
        ];
        var longer = plain.Network.WithWalks(seconds => seconds + 500).Stations;
        var byLines = plain with { Network = new Network(longer, plain.Network.Patterns, transfers) };

        Assert.True(byLines.Network.HasUnevenWalks());
        Scenarios.AssertClose(Sampled(plain, plain.Today()).Average(), Sampled(byLines, plain.Today()).Average(), 1e-4);
    }

    [Theory]
    [InlineData(-20)]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(90)]
    public void The_tabulated_risk_and_the_kernels_wait_are_those_of_the_samples(int margin)
    {
        using var junction = Junction();
        var scenario = Scenarios.Read(junction.Root, "reliability.samples=2000", "reliability.plan_for_delays=true");
        var patterns = scenario.Network.Patterns;
        var ready = 8 * Clock.Hour + 300 + 120;
        Departure[] departures = [new(0, 8 * Clock.Hour), new(1, ready + margin), new(1, ready + margin + 600)];
        Trip[] trips = [.. departures.Select(train => patterns[train.Pattern].TripAt(train.Time))];
        var model = new PassengerModel(scenario);
        var judged = new Judgement(scenario, model, trips);
        var risks = ConnectionRisks.Of(scenario)!;

        // The feeder's lateness adds half a minute to the wait at the origin, which no margin changes.
        var estimate = new PassengerKernel(model.Arrivals, patterns, risks).PassengerMinutes(departures);
        Assert.Equal(judged.Expected.Mean() / 100 - 0.5, estimate / 100, 0.35);
        if (margin >= 0)
        {
            var row = MissedConnections.Of(scenario, judged).ToJson().Single()!;
            Assert.Equal(
                ("X", margin, 100),
                ((string)row["station"]!, (int)row["margin_s"]!, (double)row["passengers"]!)
            );
            Assert.Equal(100 * risks.After(120).Missed(margin), (double)row["missed_pct"]!, 3.0);
        }
    }

    /// <summary>A hundred passengers who change from line F to line G.</summary>
    private static TempFolder Junction()
    {
        var folder = new TempFolder();
        folder.Write("scenario.toml", "format = 1\n[period]\nstart = \"07:59\"\nend = \"08:00\"\n");
        folder.Write("stations.csv", "station\nA\nX\nB\n");
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s\nF,0,A,0,0\nF,0,X,300,0\nG,0,X,0,0\nG,0,B,300,0\n"
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,B,100\n");
        return folder;
    }

    private static double[] Sampled(Scenario scenario, Trip[] trips) =>
        new PassengerModel(scenario).RealDays.Expect(trips).Samples;
}
