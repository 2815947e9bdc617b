using RailGrid.Core;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Tests.Day;

/// <summary>The search's fast forms of the rules, against the checker.</summary>
public class ConstraintTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(16);

    [Theory, MemberData(nameof(Seeds))]
    public void Whatever_moves_survive_the_checker_finds_no_fault_and_the_price_keeps_step(int seed)
    {
        using var city = TempFolder.CopyOf(Places.Example("riverton"));
        var random = new RandomStream(seed);
        var inBands = seed % 2 == 0;
        if (!inBands)
            city.Edit("scenario.toml", "max_headway_changes", "# max_headway_changes");
        var from = random.Between(7, 20);
        city.Write(
            "standards.csv",
            "line,start,end,max_gap_s\n"
                + $"{random.Pick(["", "Red", "Green"])},{from}:00,{from + 2}:00,{random.Pick([720, 780])}"
        );
        var problem = new DayProblem(Scenarios.Read(city.Root, $"standards.keep_span_s={random.Pick([0, 120, 900])}"));
        var rules = problem.Rules;
        var order = new EpochOrder(new EvolutionOptions(1, 1, 1, 1, 0), seed, 0, 0, 1, 0, [], [], new());
        var breeder = new DayBreeder(problem);
        var draft = new Draft(rules);
        draft.Load(breeder.Seeds(new Island(breeder, order, null, CancellationToken.None)).First());
        var moves = new Moves(rules, draft);
        var stepwise = new FlowModel(rules, problem.Flows, problem.Scenario);
        stepwise.Load(draft.Times);
        var checker = new TimetableChecker([
            new HeadwayRule(Headways.Safety(problem.Scenario)),
            new LineServiceRule(rules.Services),
            .. TimetableChecker.OfWholeDay(problem.Scenario),
        ]);

        var kinds = breeder.Operators.Mutations;
        var kept = 0;
        for (var step = 1; step <= 4000; step++)
        {
            if (moves.Make((Move)(step % kinds), random))
            {
                stepwise.Keep(stepwise.WithCrowding(stepwise.Try(draft.Edits)));
                draft.Keep();
                kept++;
            }
            if (step % 500 != 0)
                continue;
            var genes = Chromosome.Of(draft.Times, default);
            Assert.Empty(checker.Check(new Operation(problem.Scenario.Network, rules.Trips(genes), Recurrence.Weekly)));
            Scenarios.AssertClose(breeder.Evaluate(genes).First, Pricing.Objectives(stepwise.Now).First, 1e-6);
        }
        Assert.True(kept > 100);
    }
}
