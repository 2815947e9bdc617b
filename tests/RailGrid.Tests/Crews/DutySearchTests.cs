using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners.Crews;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>The search for duties, against trying everything and against the reference.</summary>
public sealed class DutySearchTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(60);

    public static TheoryData<int> FewSeeds => Scenarios.Seeds(10);

    [Theory, MemberData(nameof(Seeds))]
    public void A_small_case_gets_the_front_of_all_rosters_or_is_refused(int seed)
    {
        using var work = new RandomWork(seed, trainsets: 3, piecesEach: 4, isPlain: seed % 3 == 0);
        var legal = work.LegalDuties();
        IEnumerable<(int Duties, int Paid)> Rosters(int[] left) =>
            left is []
                ? [(0, 0)]
                : from duty in legal
                where duty.Numbers[0] == left[0] && duty.Numbers.All(left.Contains)
                from rest in Rosters([.. left.Except(duty.Numbers)])
                select (rest.Duties + 1, rest.Paid + duty.Paid);

        var front = new List<(double Duties, double Minutes)>();
        foreach (var (duties, paid) in Rosters([.. Enumerable.Range(0, 12)]).Order())
        {
            if (front.Count == 0 || paid / 60.0 < front[^1].Minutes)
                front.Add((duties, paid / 60.0));
        }

        if (front.Count == 0)
        {
            Assert.Throws<InfeasibleException>(() => Scenarios.Solve("crews", work.Staffing.Scenario, seed));
            return;
        }
        var plans = Scenarios.Solve("crews", work.Staffing.Scenario, seed).Plans;
        Assert.Equal(front, plans.Select(plan => (plan.Figures.Number("duties"), plan.Figures.Number("paid_min"))));
        Assert.InRange(plans[0].Figures.Number("duties_bound"), 1, front[0].Duties + 1e-4);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Pricing_finds_the_legal_duty_that_gains_most_for_each_last_piece(int seed)
    {
        using var work = new RandomWork(seed, trainsets: 3, piecesEach: 4, isPlain: false);
        var random = new RandomStream(seed);
        var graph = new DutyGraph(work.Staffing.Rules, work.Staffing.Work.Pieces);
        var prices = Array.ConvertAll(graph.Pieces, _ => random.Fraction());
        var cost = new DutyCost(0.3, 5e-5);
        double Gain(int[] pieces, int paid) => Math.Round(pieces.Sum(piece => prices[piece]) - cost.Of(paid), 6);

        var priced = new Pricer(graph).Price(
            new PricingCall(prices, cost, PricingCall.Exact),
            graph.Starts,
            TestContext.Current.CancellationToken
        );

        var best = work.LegalDuties()
            .GroupBy(duty => duty.Numbers[^1])
            .OrderBy(alike => alike.Key)
            .Select(alike => alike.Max(duty => Gain(duty.Numbers, duty.Paid)));
        Assert.Equal(best.Where(gain => gain > 0), priced.Duties.Select(duty => Gain(duty.Pieces, duty.Paid)));
    }

    [Theory, MemberData(nameof(FewSeeds))]
    public void Check_and_the_reference_find_fault_with_the_same_duties(int seed)
    {
        using var work = new RandomWork(seed, trainsets: 12, piecesEach: 8, isPlain: true);
        var random = new RandomStream(seed);
        var rows = work
            .Staffing.Work.Named.GroupBy(own => own.Trainset)
            .SelectMany(own => own.Chunk(2 + random.Below(3)))
            .SelectMany((pieces, duty) => pieces.Select(own => $"{duty + random.Below(12) / 11},{own.Name}"));
        work.Files.Write("theirs.csv", string.Join('\n', rows.Prepend("duty,piece")));
        static IEnumerable<string> Duties(IEnumerable<JsonNode?> faults) =>
            faults.Select(fault => ((string)fault!).Split("duty ")[1].Split(' ', ')')[0]).Distinct().Order();

        var theirs = RunningProgram.Reference(
            "crews.py",
            work.Files["pieces.csv"],
            work.Files["scenario.toml"],
            work.Files["theirs.csv"]
        );
        var ours = InProcess.RailGrid("check", work.Files.Root, "--duties", work.Files["theirs.csv"], "--json");

        Assert.Equal(1, ours.ExitCode);
        Assert.Equal(
            Duties(theirs.Json["faults"]!.AsArray()),
            Duties(ours.Json["conflicts"]!.AsArray().Select(fault => fault!["description"]))
        );
    }

    [Fact]
    public void A_case_too_large_to_list_passes_the_reference_near_its_bound_on_any_threads()
    {
        Thorough.Require();
        using var work = new RandomWork(seed: 1, trainsets: 10, piecesEach: 14, isPlain: true);
        work.Files.Write(
            "scenario.toml",
            "[crews]\nlongest_duty_min = 300\nchange_trains_min = 5\nshortest_break_min = 20\nlongest_spell_min = 150"
        );
        foreach (var threads in new[] { "1", "3" })
        {
            InProcess
                .RailGrid("solve", "crews", work.Files.Root, "--out", work.Files[threads], "--threads", threads)
                .Succeeded();
        }

        var found = RunningProgram
            .Reference(
                "crews.py",
                work.Files["pieces.csv"],
                work.Files["scenario.toml"],
                work.Files["1/plans/p001/duties.csv"]
            )
            .Succeeded()
            .Json;
        var result = JsonNode.Parse(work.Files.Read("1/result.json"))!;
        var plan = result["plans"]![0]!;
        Assert.Equal("column-generation", (string?)result["method"]);
        Assert.Equal((double)found["paid_min"]!, (double)plan["paid_min"]!);
        Assert.InRange((double)found["duties"]! - (double)plan["duties_bound"]!, 0, 2);
        Assert.Equal(Scenarios.RepeatableFiles(work.Files["1"]), Scenarios.RepeatableFiles(work.Files["3"]));
    }

    [Theory]
    [InlineData("T1,b,07:00,A", "D1", "pieces.csv:3: ")]
    [InlineData("T1,\uFF22,07:00,A", "D1", "pieces.csv:3: ")]
    [InlineData("t1,B,07:00,A", "D1", "pieces.csv:3: ")]
    [InlineData("T1,B,07:00,A", "d1", "theirs.csv:3: ")]
    public void An_id_retyped_in_another_case_or_width_is_not_taken_for_a_second(string back, string duty, string at)
    {
        using var work = new TempFolder();
        work.Write("pieces.csv", $"piece,trainset,from,start,to,end\nout,T1,A,06:00,B,07:00\nback,{back},08:00");
        work.Write("scenario.toml", "[crews]\nlongest_duty_min = 480");
        work.Write("theirs.csv", $"duty,piece\nD1,out\n{duty},back");

        var outcome = InProcess.RailGrid("check", work.Root, "--duties", work["theirs.csv"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches($"{at}.* is written '.*' on line 2", outcome.Error);
    }

    [Fact]
    public void A_piece_that_nobody_may_drive_is_named_with_its_line_and_the_rule()
    {
        using var work = new TempFolder();
        work.Write("pieces.csv", "piece,trainset,from,start,to,end\nshort,1,A,06:00,B,07:00\nlong,1,B,07:00,A,11:00");
        work.Write("scenario.toml", "[crews]\nlongest_spell_min = 180\nlongest_duty_min = 480");

        var outcome = InProcess.RailGrid("solve", "crews", work.Root, "--out", work["out"]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("pieces.csv:3: no legal duty can drive piece long", outcome.Error);
        Assert.Contains("Ease crews.longest_spell_min, which", outcome.Error);
    }
}
