using RailGrid.Core;
using RailGrid.Planners.FirstTrain;
using RailGrid.Search;

namespace RailGrid.Tests.FirstTrain;

public class FirstTrainTests
{
    private const string Example = "first-trains";

    public static TheoryData<int> FiveSeeds => Scenarios.Seeds(5);

    public static TheoryData<int> Seeds => Scenarios.Seeds(30);

    [Fact]
    public void Xians_timetable_and_the_published_plan_have_their_known_scores()
    {
        var problem = new FirstTrainProblem(Scenarios.Shared("xian-first-trains"));
        var rows = File.ReadLines(Places.Shared("data", "xian-first-trains", "published_plan.csv"))
            .Skip(1)
            .Select(row => row.Split(','))
            .ToList();
        int[] published =
        [
            .. rows.Select(row => (int)TimeSpan.Parse(row[2]).TotalSeconds),
            .. rows.Select(row => int.Parse(row[3])),
        ];
        Assert.Equal(
            (5_659_554, 5_217_498, 99),
            (
                problem.TravelMinutes(problem.Rules.Today),
                problem.TravelMinutes(published),
                problem.Rules.DeviationMinutes(published)
            )
        );
    }

    [Theory, MemberData(nameof(FiveSeeds))]
    public void Xians_front_has_nearly_all_the_best_known_hypervolume(int seed)
    {
        var corner = new Fitness(200, 5_659_554);
        var best = ParetoArchive.FromOutline(
            Scenarios.ReadFront(Places.Shared("data", "xian-first-trains", "best_known_front.csv"))
        );
        var found = ParetoArchive.FromOutline(
            Scenarios.Solve("first-train", Scenarios.Shared("xian-first-trains"), seed).Front()
        );
        Assert.InRange(found.Hypervolume(corner) / best.Hypervolume(corner), 0.995, 1.01);
        Assert.InRange(found.BestWithin(99), 0, (1 - 0.086) * corner.Second);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Random_networks_agree_with_the_reference(int seed)
    {
        using var network = new RandomNetwork(
            seed,
            stations: 5 + seed,
            lines: 2 + seed % 7,
            grain: seed % 2 == 0 ? 30 : 37
        );
        var problem = WithRandomFirstTrains(network);

        // The reference has no answer for a pair that no route joins, so it is given the others.
        network.Folder.Write(
            "demand.csv",
            "origin,destination,passengers\n"
                + string.Concat(
                    problem
                        .Scenario.Flows()
                        .Where(flow => !problem.Tables.Unjoined.ContainsKey(new(flow.Origin, flow.Destination)))
                        .Select(flow => $"S{flow.Origin},S{flow.Destination},{flow.Passengers}\n")
                )
        );
        var expected = (double)
            RunningProgram.Reference("first_train.py", network.Folder.Root).Succeeded().Json["travel_min"]!;
        Scenarios.AssertClose(expected, problem.TravelMinutes(problem.Rules.Today), 1e-7);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Walks_by_line_pair_agree_with_a_plain_search_and_unjoined_pairs_are_the_same(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 9, lines: 5, grain: 23);
        var lines = network.Read().Network.Lines();
        network.Folder.Write(
            "transfers.csv",
            "station,from_line,to_line,walk_s\n"
                + string.Concat(
                    from s in Enumerable.Range(0, 9)
                    from a in lines
                    from b in lines
                    where network.Random.Chance(0.5)
                    select $"S{s},{a},{b},{network.Random.Below(400)}\n"
                )
        );
        var problem = WithRandomFirstTrains(network);

        var (minutes, unjoined) = PlainSearch(problem, problem.Rules.Today);

        Scenarios.AssertClose(minutes, problem.TravelMinutes(problem.Rules.Today), 1e-7);
        Scenarios.AssertClose(unjoined, problem.Tables.Unjoined.Values.Sum());
    }

    [Theory]
    [InlineData(40_000, true)]
    [InlineData(6_000, false)]
    public void On_four_lines_the_front_equals_brute_force(int budget, bool exact)
    {
        using var folder = TempFolder.CopyOf(Places.Example(Example));
        folder.Write(
            "first_trains.csv",
            "line,direction,departure,headway_s,earliest,latest\n"
                + "Red,0,06:00,420,05:58,06:02\nBlue,0,06:00,420,05:58,06:02\n"
                + "Green,1,06:05,420,06:03,06:07\nGold,1,06:10,420,06:08,06:12"
        );
        var scenario = Scenarios.Read(
            folder.Root,
            "first_train.min_headway_s=300",
            "first_train.max_headway_s=540",
            "first_train.step_s=120",
            $"search.evaluations={budget}"
        );
        var problem = new FirstTrainProblem(scenario);
        var plans = EveryPlan(problem.Rules.Values);

        var solution = Scenarios.Solve("first-train", scenario);

        Assert.Equal((6561, exact), (plans.Count, solution.Exact));
        Scenarios.AssertSameFront(
            Scenarios.NonDominated(
                plans.Select(plan => new Fitness(
                    plan.Zip(problem.Rules.Today, (a, b) => Math.Abs(a - b)).Sum() / 60.0,
                    PlainSearch(problem, plan).Minutes
                ))
            ),
            solution.Front()
        );
        Assert.Contains(solution.ForAnyPlan, note => note.StartsWith("No route joins", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("headways", 3)]
    [InlineData("departures", 2)]
    public void A_fixed_column_stays_as_today(string held, int column)
    {
        var plans = Scenarios
            .Solve("first-train", Scenarios.Example(Example, $"first_train.fixed={held}", "search.evaluations=5000"))
            .Plans;
        Assert.True(plans.Count > 3);
        Assert.Single(
            plans
                .Select(plan =>
                    string.Join(
                        ' ',
                        plan.Csv("first_trains.csv").Trim().Split('\n').Select(row => row.Split(',')[column])
                    )
                )
                .Distinct()
        );
    }

    [Fact]
    public void Planning_by_transfer_direction_cuts_first_waits_but_serves_whole_journeys_less_well()
    {
        Solution Solve(string demand) =>
            Scenarios.Solve("first-train", Scenarios.Example(Example, $"first_train.demand={demand}"));
        var simple = Solve("transfer-directions");
        var whole = Solve("journeys");
        var corner = new Fitness(200, whole.Today!.Number("travel_min"));

        Assert.InRange(
            simple.Plans[^1].Figures.Number("first_change_wait_min"),
            0,
            simple.Today!.Number("first_change_wait_min") / 2
        );
        Assert.True(
            ParetoArchive.FromOutline(simple.Front()).Hypervolume(corner)
                < ParetoArchive.FromOutline(whole.Front()).Hypervolume(corner)
        );
    }

    [Fact]
    public void Each_connection_is_the_first_train_of_the_timetable_that_can_be_caught()
    {
        var scenario = Scenarios.Example(Example, "search.evaluations=3000");
        var plan = Scenarios.Solve("first-train", scenario).Plans[^1];
        var rows = plan.Csv("connections.csv").Trim().Split('\n').Skip(1).Select(row => row.Split(',')).ToList();
        Assert.Equal(32, rows.Count);
        foreach (var row in rows)
        {
            List<Call> Calls(string line, string direction) =>
                [
                    .. plan
                        .Timetable.Where(trip => trip.Line == line && $"{trip.Direction}" == direction)
                        .Select(trip =>
                            trip.Calls.Single(call => scenario.Network.Stations[call.Station].Id == row[0])
                        ),
                ];
            var ready = Calls(row[1], row[2])[0].Arrival + int.Parse(row[6]);
            var onward = Calls(row[3], row[4]);
            var train = onward.FindIndex(call => call.Departure >= ready);
            Assert.Equal(
                [$"{train + 1}", Clock.Format(onward[train].Departure), $"{onward[train].Departure - ready}"],
                row[7..10]
            );
        }
    }

    [Theory]
    [InlineData("bart-thursday")]
    [InlineData("bengaluru-week")]
    public void First_trains_are_derived_from_a_real_timetable_and_stay_clear_on_shared_track(string name)
    {
        var scenario = Scenarios.Shared(name, "search.evaluations=20000");
        var solution = Scenarios.Solve("first-train", scenario);
        Assert.All(new FirstTrainProblem(scenario).Rules.Openings, opening =>
            Assert.Equal((600, 600), (opening.Departure - opening.Earliest, opening.Latest - opening.Departure))
        );
        Assert.True(solution.Front()[^1].Second < solution.Today!.Number("travel_min"));
        Assert.All(solution.Plans, plan => Assert.Empty(scenario.Conflicts(plan.Timetable)));
    }

    [Theory]
    [InlineData(
        "Red,0,06:00",
        "Rde,0,06:00",
        "first_trains.csv:2: line 'Rde' is not in lines.csv. The nearest known is 'Red'"
    )]
    [InlineData("Red,1,", "Red,0,", "first_trains.csv:3: line 'Red' already has a first train")]
    [InlineData("05:50,06:10", "06:10,05:50", "first_trains.csv:2: earliest '06:10' is after latest")]
    public void A_faulty_first_train_is_named_by_its_line(string old, string spoilt, string message)
    {
        using var folder = TempFolder.CopyOf(Places.Example(Example));
        folder.Edit("first_trains.csv", old, spoilt);
        Assert.StartsWith(
            message,
            Assert.Throws<InputException>(() => new FirstTrainProblem(Scenarios.Read(folder.Root))).Message
        );
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        var problem = new FirstTrainProblem(Scenarios.Example(Example));
        var kernel = new TravelTimeKernel(problem.Tables);
        kernel.TravelMinutes(problem.Rules.Today);
        var before = GC.GetAllocatedBytesForCurrentThread();
        kernel.TravelMinutes(problem.Rules.Today);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static List<int[]> EveryPlan(int[][] valuesByGene)
    {
        List<int[]> plans = [Array.Empty<int>()];
        foreach (var values in valuesByGene)
            plans = [.. plans.SelectMany(_ => values, int[] (plan, value) => [.. plan, value])];
        return plans;
    }

    private static FirstTrainProblem WithRandomFirstTrains(RandomNetwork network)
    {
        string Row(Pattern pattern)
        {
            var departure = Clock.Format(21_000 + 30 * network.Random.Below(40));
            var headway = network.Random.Pick([120, 217, 300, 600]);
            return $"{pattern.Line},{pattern.Direction},{departure},{headway},05:50,06:10\n";
        }

        var rows = string.Concat(network.Read().Network.Patterns.Select(Row));
        network.Folder.Write("first_trains.csv", "line,direction,departure,headway_s,earliest,latest\n" + rows);
        return new FirstTrainProblem(network.Read());
    }

    /// <summary>Dijkstra over every call, from every first train at every origin.</summary>
    private static (double Minutes, double Unjoined) PlainSearch(FirstTrainProblem problem, int[] plan)
    {
        var patterns = problem.Rules.Openings.Select(opening => opening.Pattern).ToArray();
        var network = problem.Scenario.Network;
        var boardable = patterns
            .SelectMany((pattern, p) => pattern.Calls[..^1].Select((call, i) => (call.Station, p, i)))
            .ToLookup(at => at.Station, at => (at.p, at.i));
        var quickest = new Dictionary<(int, int), int>();
        foreach (var (first, boarded) in boardable.SelectMany(station => station))
        {
            var origin = patterns[first].Calls[boarded];
            var seen = new HashSet<(int, int)>();
            var open = new PriorityQueue<(int Pattern, int Call), int>([
                ((first, boarded), plan[first] + origin.Departure),
            ]);
            while (open.TryDequeue(out var at, out var departure))
            {
                if (at.Call + 1 == patterns[at.Pattern].Calls.Length || !seen.Add(at))
                    continue;
                var next = patterns[at.Pattern]
                    .Calls[at.Call + 1]
                    .Shifted(departure - patterns[at.Pattern].Calls[at.Call].Departure);
                var pair = (origin.Station, next.Station);
                quickest[pair] = Math.Min(
                    quickest.GetValueOrDefault(pair, int.MaxValue),
                    next.Arrival - plan[first] - origin.Departure
                );
                open.Enqueue((at.Pattern, at.Call + 1), next.Departure);
                foreach (
                    var (p, i) in boardable[next.Station]
                        .Where(other => patterns[other.p].Line != patterns[at.Pattern].Line)
                )
                {
                    var leaves = plan[p] + patterns[p].Calls[i].Departure;
                    while (
                        leaves < next.Arrival + network.Walk(next.Station, patterns[at.Pattern].Line, patterns[p].Line)
                    )
                    {
                        leaves += plan[patterns.Length + p];
                    }
                    open.Enqueue((p, i), leaves);
                }
            }
        }
        var flows = problem.Scenario.Flows().ToLookup(flow => quickest.ContainsKey((flow.Origin, flow.Destination)));
        return (
            flows[true].Sum(flow => flow.Passengers * quickest[(flow.Origin, flow.Destination)]) / 60,
            flows[false].Sum(flow => flow.Passengers)
        );
    }
}
