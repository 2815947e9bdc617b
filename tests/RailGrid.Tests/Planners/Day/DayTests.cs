using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Tests.Day;

public class DayTests
{
    internal static readonly string[] RandomDay =
    [
        "period.start=07:20",
        "period.end=09:00",
        "day.first_departure=07:45",
        "day.last_departure=08:50",
        "day.min_headway_s=90",
        "day.max_headway_s=600",
        "day.lines=[\"L0\",\"L1\"]",
        "day.extra_lines=[\"L2\",\"L3\"]",
    ];

    public static TheoryData<int> Seeds => Scenarios.Seeds(9);

    [Theory, MemberData(nameof(Seeds))]
    public void Every_method_and_model_keeps_the_rules_on_random_networks(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 8, lines: 4);
        string[] methods = ["nscma", "aansga2", "nsga2"];
        var scenario = network.Read([
            .. RandomDay,
            $"day.method={methods[seed % 3]}",
            $"day.model={(seed % 2 == 0 ? "network" : "line-by-line")}",
            "search.evaluations=6000",
        ]);

        var solution = Scenarios.Solve("day", scenario, seed);

        Assert.Equal(methods[seed % 3], solution.Method);
        Assert.All(solution.Plans, plan => AssertKeepsLimits(scenario, plan.Timetable));
        Scenarios.AssertSameFront(Scenarios.NonDominated(solution.Front()), solution.Front());
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(25_000, false)]
    public void On_a_tiny_case_the_front_equals_brute_force(int? budget, bool exact)
    {
        Thorough.Require();
        using var folder = Tiny();
        var scenario = Scenarios.Read(folder.Root, budget is null ? [] : [$"search.evaluations={budget}"]);
        var model = new PassengerModel(scenario);
        var slots = Enumerable.Range(0, 5).Select(k => scenario.Start + 300 * k).ToArray();
        var everything =
            from bits in Enumerable.Range(0, 1 << 20)
            where Enumerable.Range(0, 2).All(main => (bits >> (5 * main) & 17) == 17)
            let trips = Enumerable
                .Range(0, 20)
                .Where(bit => (bits >> bit & 1) == 1)
                .Select(bit => scenario.Network.Patterns[bit / 5].TripAt(slots[bit % 5]))
                .ToArray()
            where
                trips
                    .Where(trip => trip.Line == "M")
                    .GroupBy(trip => trip.Direction)
                    .All(way =>
                        way.Zip(way.Skip(1))
                            .All(pair => pair.Second.Calls[0].Departure - pair.First.Calls[0].Departure <= 600)
                    )
            let judged = new Judgement(scenario, model, trips)
            where judged.Conflicts.Count == 0
            select new Fitness(judged.Cost, judged.Loading.PassengerMinutes);
        var expected = Scenarios.NonDominated(everything);

        var solution = Scenarios.Solve("day", scenario);

        Assert.Equal(exact, solution.Exact);
        var corner = new Fitness(1.1 * expected[^1].First, 1.1 * expected[0].Second);
        if (exact)
        {
            Scenarios.AssertSameFront(expected, solution.Front());
        }
        else
        {
            Assert.InRange(
                ParetoArchive.FromOutline(solution.Front()).Hypervolume(corner)
                    / ParetoArchive.FromOutline(expected).Hypervolume(corner),
                0.97,
                1 + 1e-6
            );
        }
    }

    [Fact]
    public void Bengalurus_Tuesday_is_beaten_by_five_and_a_half_percent_on_both_counts_as_the_reference_scores_it()
    {
        Thorough.Require();
        using var output = new TempFolder();
        var scenario = Places.Shared("data", "bengaluru-week");
        InProcess
            .RailGrid("solve", "day", scenario, "--set", "search.evaluations=1000000", "--out", output.Root)
            .Succeeded();
        var result = Cli.SolveTests.Result(output.Root);
        var plan = result["plans"]!.AsArray().Single(plan => (string)plan!["plan"]! == (string)result["recommended"]!)!;

        var judged = RunningProgram
            .Reference("judge.py", scenario, output[$"plans/{plan["plan"]}/timetable.csv"])
            .Succeeded()
            .Json;

        Assert.Equal(0, (int)judged["conflicts"]!);
        foreach (var figure in new[] { "cost", "passenger_min" })
        {
            Assert.Equal((double)judged[figure]!, (double)plan[figure]!, 0.0051);
            Assert.InRange((double)judged[figure]! / (double)result["today"]![figure]!, 0, 0.945);
            Assert.Equal(
                100 * ((double)judged[figure]! / (double)result["today"]![figure]! - 1),
                (double)plan[figure + "_change_pct"]!,
                0.0051
            );
        }
    }

    [Fact]
    public void Every_plan_for_BARTs_shared_tunnel_keeps_the_rules()
    {
        Thorough.Require();
        var scenario = Scenarios.Shared("bart-thursday", "search.evaluations=60000", "day.max_plans=10");
        Assert.All(Scenarios.Solve("day", scenario).Plans, plan => AssertKeepsLimits(scenario, plan.Timetable));
    }

    [Fact]
    public void A_cap_on_trainsets_is_kept_and_each_weight_has_its_elite()
    {
        var solution = Scenarios.Solve(
            "day",
            Scenarios.Example(
                "two-lines",
                "day.max_trainsets=30",
                "day.weights=[0.02,0.3]",
                "day.max_plans=8",
                "search.evaluations=100000"
            )
        );
        Assert.Equal(30, solution.Plans.Max(plan => plan.Figures.Number("trainsets")));
        Assert.InRange(solution.Plans.Count, 2, 8);
        foreach (var weight in new[] { 0.02, 0.3 })
        {
            var elite = solution.Plans.MinBy(plan =>
                plan.Figures.Number("cost") + weight * plan.Figures.Number("passenger_min")
            );
            Assert.Contains($"{weight}", $"{elite!.Figures["elite_for"]}".Split(' '));
        }
    }

    [Theory]
    [InlineData("day.min_headway_s=700", "day.min_headway_s (700) is above day.max_headway_s (600)")]
    [InlineData("trains.safety_headway_s=700", "trains.safety_headway_s (700) is above day.max_headway_s (600)")]
    [InlineData("day.step_s=700", "no multiple of day.step_s (700)")]
    [InlineData("day.first_departure=04:00", "day.first_departure (04:00) is before period.start (04:50)")]
    [InlineData(
        "day.last_departure=25:00",
        "day.last_departure (25:00 on the grid of day.step_s) is after period.end (24:00)"
    )]
    [InlineData("day.first_departure=23:00", "day.first_departure (23:00) is after day.last_departure (22:20)")]
    [InlineData("day.extra_lines=[\"2\"]", "'2' is in both day.lines and day.extra_lines")]
    [InlineData("day.lines=[\"11\"]", "day.lines has '11', which is not in lines.csv")]
    [InlineData(
        "day.max_trainsets=21",
        "day.max_trainsets (21) is too few: a train every day.max_headway_s (600) takes at least 22"
    )]
    public void Limits_that_contradict_each_other_are_refused_by_name(string setting, string message) =>
        Assert.Contains(
            message,
            Assert.ThrowsAny<Exception>(() => new DayProblem(Scenarios.Example("two-lines", setting))).Message
        );

    [Fact]
    public void A_week_is_its_days_own_runs_and_one_timetable_that_exports_as_one_feed()
    {
        using var scenario = Tiny();
        scenario.Write(
            "demand.csv",
            "origin,destination,passengers,day\nA,C,300,Mon Tue Wed Thu Fri\nB,A,40,\nC,B,900,Sat"
        );
        string[] command =
        [
            "solve",
            "day",
            scenario.Root,
            "--set",
            "day.step_s=60",
            "--set",
            "search.evaluations=3000",
        ];
        InProcess.RailGrid([.. command, "--set", "day.days=all", "--out", scenario["week"]]).Succeeded();
        InProcess.RailGrid([.. command, "--set", "period.day=Sat", "--out", scenario["saturday"]]).Succeeded();

        Assert.Equal(7, Directory.GetDirectories(scenario["week/days"]).Length);
        Assert.Equal(
            Scenarios.RepeatableFiles(scenario["saturday"]),
            Scenarios.RepeatableFiles(scenario["week/days/Sat"])
        );
        Assert.NotEqual(scenario.Read("week/days/Sun/front.csv"), scenario.Read("week/days/Sat/front.csv"));
        var saturday = InProcess
            .RailGrid(
                "evaluate",
                scenario.Root,
                "--set",
                "period.day=Sat",
                "--timetable",
                scenario["week/timetable.csv"],
                "--json"
            )
            .Succeeded()
            .Json;
        Assert.Equal(
            (double)Cli.SolveTests.Result(scenario["week"])["days"]![5]!["recommended"]!["passenger_min"]!,
            (double)saturday["passenger_min"]!,
            0.0051
        );
        InProcess.RailGrid("check", scenario.Root, "--timetable", scenario["week/timetable.csv"]).Succeeded();

        InProcess.RailGrid("export", "gtfs", scenario["week"], "--out", scenario["week.zip"]).Succeeded();
        using var feed = System.IO.Compression.ZipFile.OpenRead(scenario["week.zip"]);
        int Rows(string file) =>
            new StreamReader(feed.GetEntry(file)!.Open()).ReadToEnd().Trim().Split('\n').Length - 1;
        Assert.Equal(
            (7, scenario.Read("week/circulation.csv").Trim().Split('\n').Length - 1),
            (Rows("calendar.txt"), Rows("trips.txt"))
        );
    }

    [Fact]
    public async Task Each_day_of_a_week_is_a_job_with_only_its_own_demand()
    {
        using var folder = Tiny();
        folder.Write("demand.csv", "origin,destination,passengers,day\nA,C,300,Mon\nB,A,40,Tue");
        var scenario = Scenarios.Read(folder.Root, "day.days=[\"Mon\",\"Tue\"]");
        var store = new FolderBlobStore(folder["store"]);
        var week = await new JobSubmission(
            store,
            new DayPlanner(),
            scenario,
            new Dictionary<string, string>(),
            1
        ).Single(scenario.Settings);
        var days = new List<Days>();
        foreach (var point in Records.Unpack<SweepSpec>((await store.Read($"blobs/{week.Id}"))!).Points)
        {
            days.Add(
                Records.Unpack<JobSpec>((await store.Read($"blobs/{point.Job!.Id}"))!).Inputs.Demand.Keys.Single()
            );
        }
        Assert.Equal([Days.Mon, Days.Tue], days);
    }

    internal static void AssertKeepsLimits(Scenario scenario, IReadOnlyList<Trip> trips)
    {
        Assert.Empty(scenario.Conflicts(trips));
        foreach (var pattern in scenario.Network.Patterns)
        {
            int[] times =
            [
                .. trips
                    .Where(trip => (trip.Line, trip.Direction) == (pattern.Line, pattern.Direction))
                    .Select(trip => trip.Calls[0].Departure)
                    .Order(),
            ];
            var isMain = scenario.Get(DaySettings.Lines)!.Contains(pattern.Line);
            Assert.All(times.Zip(times.Skip(1), (a, b) => b - a), gap =>
                Assert.InRange(
                    gap,
                    scenario.Get(DaySettings.MinHeadway),
                    isMain ? scenario.Get(DaySettings.MaxHeadway) : int.MaxValue
                )
            );
            Assert.All(times, time =>
                Assert.Equal(0, (time - scenario.Get(DaySettings.FirstDeparture)) % scenario.Get(DaySettings.Step))
            );
            if (isMain)
            {
                Assert.True(
                    times[0] <= scenario.Get(DaySettings.FirstDeparture)
                        && times[^1] >= scenario.Get(DaySettings.LastDeparture)
                );
            }
        }
    }

    /// <summary>A line of three stations, a short turn, and five slots.</summary>
    private static TempFolder Tiny()
    {
        var folder = new TempFolder();
        folder.Write(
            "scenario.toml",
            """
            [period]
            start = "08:00"
            end = "08:20"
            [trains]
            capacity = 60
            safety_headway_s = 100
            turnaround_s = 60
            [cost]
            per_trainset = 7
            [day]
            lines = ["M"]
            extra_lines = ["S"]
            min_headway_s = 300
            max_headway_s = 600
            step_s = 300
            """
        );
        folder.Write("stations.csv", "station,lat,lon\nA,50,4\nB,50.01,4\nC,50.02,4");
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s\nM,0,A,0,0\nM,0,B,120,30\nM,0,C,200,0\nM,1,C,0,0\n"
                + "M,1,B,200,30\nM,1,A,120,0\n"
                + "S,0,B,0,0\nS,0,C,200,0\nS,1,C,0,0\nS,1,B,200,0"
        );
        folder.Write(
            "demand.csv",
            "origin,destination,passengers,start,end\nA,C,90,08:00,08:15\nB,C,260,08:02,08:18\n"
                + "C,A,70,08:00,08:20\nC,B,50,08:05,08:10"
        );
        return folder;
    }
}
