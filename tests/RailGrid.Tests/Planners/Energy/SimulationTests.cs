using RailGrid.Planners.Energy;
using RailGrid.Search;

namespace RailGrid.Tests.Energy;

/// <summary>Seed 0 is the paper's case, and the others are random networks.</summary>
public class SimulationTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 31)];

    public static TheoryData<int> FewSeeds => [.. Enumerable.Range(0, 13)];

    [Theory, MemberData(nameof(Seeds))]
    public void Passengers_are_conserved_at_any_moment(int seed)
    {
        var problem = Problem(seed);
        var railway = problem.Railway;
        var stage = problem.AnyPlan(seed);
        foreach (var until in new[] { new RandomStream(seed).Between(railway.Start, railway.End), int.MaxValue })
        {
            var outcome = problem.Simulate(stage, until);
            var entered = railway
                .Scenario.Flows()
                .Where(flow => railway.Ways.Entering(flow.Origin).To[flow.Destination].Length > 0)
                .Sum(flow =>
                    flow.Passengers * Math.Clamp(((double)until - flow.Start) / (flow.End - flow.Start), 0, 1)
                );
            Scenarios.AssertClose(stage.Crowd.Count() + entered, outcome.Delivered + outcome.StillTravelling().Count());
            Assert.All(outcome.StillTravelling().Waiting.SelectMany(queue => queue), count =>
                Assert.True(count > -1e-9)
            );
        }
    }

    [Theory, MemberData(nameof(FewSeeds))]
    public void Times_agree_with_a_time_stepped_simulation(int seed)
    {
        var problem = Problem(seed);
        var stage = problem.AnyPlan(seed);
        var events = problem.Simulate(stage);
        var steps = new SteppedSimulation(problem.Railway, stage);
        Assert.True(steps.Waiting > 0 && steps.Delivered > 0);
        Scenarios.AssertClose(steps.Waiting, events.Waiting.Value, 1e-3);
        Scenarios.AssertClose(steps.LeftWaiting, events.LeftWaiting.Value, 1e-3);
        Scenarios.AssertClose(steps.Riding, events.Riding.Value, 1e-3);
        Scenarios.AssertClose(steps.Walking, events.Walking.Value, 1e-3);
        Scenarios.AssertClose(steps.Delivered, events.Delivered, 1e-3);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void A_window_that_starts_from_the_carried_state_goes_on_as_if_there_had_been_no_break(int seed)
    {
        var problem = Problem(seed);
        var railway = problem.Railway;
        var stage = problem.AnyPlan(seed);
        var cut = railway.Start + new RandomStream(seed).Between(1, 1200);
        var whole = problem.Simulate(stage);
        var before = problem.Simulate(stage, cut);
        var after = problem.Simulate(stage with { Start = cut, Crowd = before.StillTravelling() });
        Scenarios.AssertClose(whole.Delivered, before.Delivered + after.Delivered);
        Scenarios.AssertClose(whole.Joules.Value, before.Joules.Value + after.Joules.Value);
        Assert.All(railway.Runs.Where(run => stage.Plan[run.Departure] >= cut), run =>
            Scenarios.AssertClose(whole.ByRun[run.Index].DwellNeeded.Value, after.ByRun[run.Index].DwellNeeded.Value)
        );
    }

    [Theory, MemberData(nameof(FewSeeds))]
    public void Gradients_agree_with_finite_differences(int seed)
    {
        var problem = Problem(seed);
        var random = new RandomStream(seed);
        var tape = new Tape();
        var window = problem.Open(problem.AnyPlan(seed));
        var plain = new Simulation<Plain>(window) { Smoothing = seed % 3 * 0.05 };
        var traced = new Simulation<Traced>(window) { Smoothing = seed % 3 * 0.05 };

        // Off the whole seconds, where the corners are.
        var x = Array.ConvertAll(window.Free, place =>
            window.Stage.Plan[place] + (window.Stage.Plan[place] == Splits.Whole ? -0.5 : 0.1) + 0.3 * random.Fraction()
        );
        var direction = Array.ConvertAll(x, _ => random.Fraction() - 0.5);
        T Sum<T>(Simulation<T> outcome)
            where T : struct, IReal<T> =>
            window.Runs.Aggregate(1000 * outcome.Run().Objective(problem.Prices()), (sum, run) =>
                sum + outcome.ByRun[run.Index].DwellNeeded
            );
        double At(double along)
        {
            foreach (var (i, place) in window.Free.Index())
                plain.Plan[place] = x[i] + along * direction[i];
            return Sum(plain).Value;
        }
        Traced total = 0;
        foreach (var (i, place) in window.Free.Index())
            traced.Plan[place] = Traced.Variable(i, x[i]);
        tape.Record(x.Length, () => total = Sum(traced));
        Scenarios.AssertClose(At(0), total.Value);
        Scenarios.AssertClose((At(1e-3) - At(-1e-3)) / 2e-3, tape.Gradient([(total, 1)]).Dot(direction), 1e-5);
    }

    [Theory, MemberData(nameof(FewSeeds))]
    public void A_quadratic_program_ends_at_its_optimality_conditions(int seed)
    {
        const int Size = 30;
        var random = new RandomStream(seed);
        double[] Any() => [.. Enumerable.Range(0, Size).Select(_ => 2 * random.Fraction() - 1)];
        SparseRow[] Rows(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => random.Shuffled(Enumerable.Range(-1, Size + 1)))
                    .Select(at => new SparseRow(at[0], 1, at[1], -1, at[2], random.Fraction())),
            ];
        var hessian = new QuasiNewton(Rows(20)) { Damping = 0.01 };
        var rows = Rows(90);
        var gradient = Any();
        Array.Fill(hessian.Weights, 0.2);
        var step = Any();
        var change = Any().Plus(3, step);
        hessian.Learn(Any(), Any());
        hessian.Learn(step, change);
        hessian.Rebuild();
        Assert.All(hessian.Times(step).Minus(change), error => Assert.Equal(0, error, 1e-9));

        var program = new QuadraticProgram(Size, hessian, rows);
        for (var i = 0; i < rows.Length; i++)
        {
            program.Room[i] = random.Below(5);
            program.Softness[i] = i % 3 == 0 ? 2 : 1e-6;
        }
        var x = program.Solve(gradient, tolerance: 1e-9);
        var imbalance = hessian.Times(x).Plus(1, gradient);
        foreach (var (i, row) in rows.Index())
        {
            var multiplier = program.Multipliers[i];
            var slack = program.Room[i] + row.Dot(x) + program.Softness[i] * program.Multipliers[i];
            Assert.True(multiplier >= 0 && slack > -1e-6 && multiplier * slack < 1e-6);
            row.AddTo(imbalance, -multiplier);
        }
        Assert.All(imbalance, error => Assert.Equal(0, error, 1e-6));
    }

    private static EnergyProblem Problem(int seed) =>
        new(seed == 0 ? Scenarios.Example("two-loops") : RandomMetro.Of(seed));
}
