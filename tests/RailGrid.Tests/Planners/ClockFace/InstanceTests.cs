using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.ClockFace;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>Instances of TimPassLib, against its scorer and against trying every timetable.</summary>
public sealed class InstanceTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    [Theory, MemberData(nameof(Seeds))]
    public void A_tiny_instance_gets_the_best_of_all_timetables(int seed)
    {
        using var instance = new RandomInstance(seed, lines: 3, period: 9, isTiny: true);
        var scenario = instance.Read("search.evaluations=1200");
        var network = PeriodicInstance.Of(scenario)!.Network;

        // A line is its departure and its one dwell. The first may as well leave at 0.
        IEnumerable<int[]> TimesOf(int line)
        {
            var runs = Array.FindAll(network.Activities, own => own.Kind == ActivityKind.Drive && own.From / 4 == line);
            return from start in Enumerable.Range(0, line == 0 ? 1 : network.Period)
                from dwell in Enumerable.Range(1, 3)
                let leaves = start + runs[0].Lower + dwell
                select new[] { start, leaves - dwell, leaves, leaves + runs[1].Lower };
        }
        var all = from a in TimesOf(0) from b in TimesOf(1) from c in TimesOf(2) select (int[])[.. a, .. b, .. c];
        var least = all.Where(times => !network.Broken(times).Any()).Min(times => TravelTime(scenario, network, times));

        Assert.Equal(least, Scenarios.Solve("clock-face", scenario, seed).Plans[0].Figures.Number("travel_time"));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Rerouting_after_moves_and_undoing_gives_what_routing_afresh_does(int seed)
    {
        using var instance = new RandomInstance(seed, lines: 7, period: 20);
        var scenario = instance.Read();
        var model = new InstanceModel(scenario, PeriodicInstance.Of(scenario)!);
        var random = new RandomStream(seed);
        var draft = new PeriodicDraft(model);
        var prices = new PeriodicPrices(Scale: 100, Trainset: 0);
        draft.Load(model.Chains.RandomTimes(random), prices);
        IPeriodicMove[] moves =
        [
            new RetimeLine(model.Chains),
            new ShiftCut(model.Groups, draft.Ties, 100),
            new ShiftLines(model.Groups, model.Chains, draft.Ties),
        ];

        for (var step = 0; step < 15; step++)
        {
            draft.Make(moves[step % moves.Length], new Boldness(5000, Least: 1), random);
            var score = draft.Reroute();
            var times = model.Groups.EventTimes(draft.Times);
            Assert.Equal(TravelTime(scenario, model.Network, times), score.TravelTime);
            Assert.Equal(model.Network.Broken(times).Count(), score.Faults);

            // Every passenger is counted on each activity of their way.
            draft.Reweigh(prices);
            var lengths = model.Network.Activities.Select(own => Length(model.Network, own, times));
            Scenarios.AssertClose(
                score.TravelTime,
                lengths.Zip(draft.Weights.Linear).Sum(own => (double)own.First * own.Second)
            );
            if (random.Chance(0.5))
                draft.Undo();
            else
                draft.Keep();
        }
    }

    [Fact]
    public void The_scorer_accepts_a_solution_and_threads_do_not_change_it()
    {
        using var instance = new RandomInstance(seed: 1, lines: 5, period: 30);
        instance.Import().Succeeded();
        foreach (var threads in new[] { "1", "3" })
        {
            Solve(instance.Imported, instance.Files[threads], "--threads", threads, "--set", "search.evaluations=2000")
                .Succeeded();
        }

        var scored = RunningProgram
            .Reference("periodic.py", instance.Files.Root, instance.Files["1/plans/p001/events.csv"])
            .Succeeded()
            .Json;
        var plan = JsonNode.Parse(instance.Files.Read("1/result.json"))!["plans"]![0]!;
        Assert.Equal((double)scored["total"]!, (double)plan["travel_time"]!);
        Assert.Equal((double)scored["lower_bound"]!, (double)plan["lower_bound"]!);
        Assert.Equal(Scenarios.RepeatableFiles(instance.Files["1"]), Scenarios.RepeatableFiles(instance.Files["3"]));
    }

    [Theory]
    [InlineData("toy_2", 19_114)]
    [InlineData("regional", 1_827_124 * 1.003)]
    public void A_public_instance_comes_near_its_record(string name, double most)
    {
        Thorough.Require();
        using var work = new TempFolder();
        var instance = Places.Shared("data", "timpasslib", name);
        InProcess.RailGrid("import", "timpasslib", instance, "--out", work["scenario"]).Succeeded();
        Solve(work["scenario"], work["out"], "--set", "search.evaluations=30000").Succeeded();

        var scored = RunningProgram
            .Reference("periodic.py", instance, work["out/plans/p001/events.csv"])
            .Succeeded()
            .Json;
        Assert.InRange((double)scored["total"]!, 0, most);
    }

    [Fact]
    public void Activities_that_contradict_each_other_are_named_and_no_others()
    {
        using var instance = new RandomInstance(seed: 2, lines: 4, period: 30);
        int[] ring =
        [
            instance.Append("turnaround", 1, 30, 2, 4),
            instance.Append("sync", 30, 60, 5, 6),
            instance.Append("headway", 1, 60, 12, 20),
        ];
        instance.Import().Succeeded();

        var refused = Solve(instance.Imported, instance.Files["out"]);

        Assert.Equal(1, refused.ExitCode);
        Assert.Equal(ring.Length, refused.Error.Split("activity ").Length - 1);
        Assert.All(ring, number => Assert.Contains($"activity {number} (", refused.Error));
    }

    [Fact]
    public void The_solver_finds_times_that_keep_every_limit()
    {
        using var instance = new RandomInstance(seed: 3, lines: 6, period: 24);
        var network = PeriodicInstance.Of(instance.Read())!.Network;

        Assert.Empty(network.Broken(new Feasibility(network, seed: 1, CancellationToken.None).Solve().Times!));
    }

    [Theory]
    [InlineData(
        "Activities.csv",
        "\"drive\"; 1; 2",
        "\"drive\"; 1; 999",
        "Activities.csv:2: to_event '999' is not among the events"
    )]
    [InlineData("Activities.csv", "\"drive\"", "\"drve\"", "Activities.csv:2: type 'drve' is no kind of activity")]
    [InlineData("Events.csv", "2; \"arrival\"", "1; \"arrival\"", "Events.csv:3: event_id '1' is there twice")]
    [InlineData("Config.csv", "period_length; 9", "", "there is no period_length")]
    [InlineData("OD.csv", "customers", "customers\n77; 1; 5", "OD.csv:2: origin '77' has no event")]
    [InlineData("OD.csv", "customers", "customers\n#N/A; 1; 5", "OD.csv:2: origin '#N/A' has no event")]
    public void A_fault_in_an_instance_is_named_with_its_line(string file, string old, string spoilt, string message)
    {
        using var instance = new RandomInstance(seed: 1, lines: 3, period: 9, isTiny: true);
        instance.Files.Edit(file, old, spoilt);

        Assert.Contains(message, instance.Import().Error);
        Assert.False(Directory.Exists(instance.Imported));
    }

    [Fact]
    public void An_import_overwrites_nothing_and_other_planners_say_what_they_lack()
    {
        using var instance = new RandomInstance(seed: 1, lines: 3, period: 9, isTiny: true);
        instance.Import().Succeeded();

        Assert.Contains("this would be overwritten", instance.Import().Error);
        InProcess.RailGrid("check", instance.Imported).Succeeded();
        Assert.Contains(
            "or use solve clock-face",
            InProcess.RailGrid("solve", "day", instance.Imported, "--out", instance.Files["out"]).Error
        );
    }

    private static Outcome Solve(string scenario, string output, params string[] options) =>
        InProcess.RailGrid(["solve", "clock-face", scenario, "--out", output, .. options]);

    private static int Length(EventNetwork network, PeriodicActivity activity, int[] times) =>
        activity.Lower
        + network.Slack(activity, times)
        + (activity.Kind == ActivityKind.Change ? network.ChangePenalty : 0);

    /// <summary>By Dijkstra's method, from each origin.</summary>
    private static double TravelTime(Scenario scenario, EventNetwork network, int[] times)
    {
        var leaving = network.Activities.Where(own => own.CarriesPassengers).ToLookup(own => own.From);
        double total = 0;
        foreach (var origin in scenario.Flows().GroupBy(flow => flow.Origin))
        {
            var starts = network.Events.Index().Where(own => own.Item.IsDeparture && own.Item.Station == origin.Key);
            var open = new PriorityQueue<int, int>(starts.Select(own => (own.Index, 0)));
            var settled = new HashSet<int>();
            var quickest = new Dictionary<int, int>();
            while (open.TryDequeue(out var at, out var time))
            {
                if (!settled.Add(at))
                    continue;
                if (!network.Events[at].IsDeparture)
                    quickest.TryAdd(network.Events[at].Station, time);
                foreach (var activity in leaving[at])
                    open.Enqueue(activity.To, time + Length(network, activity, times));
            }
            total += origin.Sum(flow => flow.Passengers * quickest[flow.Destination]);
        }
        return total;
    }
}
