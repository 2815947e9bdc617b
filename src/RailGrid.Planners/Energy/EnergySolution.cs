using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Checks each finished plan, keeps those that make the front, and recommends one.</summary>
internal sealed class EnergySolution(EnergyProblem problem, EnergyFinishing finishing)
{
    private readonly Railway railway = problem.Railway;

    /// <summary>The period's runs at today's times. Null without a timetable.</summary>
    private readonly Simulation<Plain>? today = problem.Railway.IsTimetabled
        ? problem.Simulate(problem.Whole(problem.Railway.Initial))
        : null;

    public Solution Solution()
    {
        var recommended = finishing.Recommended ?? finishing.Plans.MinBy(ObjectiveOf)!;
        if (recommended.Verdict?.Broken is { } broken)
            throw Unplannable.Because(broken, "energy");
        var front = Front(recommended);
        var todays = today is null
            ? null
            : new FinishedPlan(railway.Initial, null, today) { Verdict = finishing.Today };
        var figures = todays is null ? null : FiguresOf(todays);
        figures?["energy_kwh"] = Kwh(EvenSlowing.Joules(railway, today!, factor: 1));
        var isToday = today is not null && recommended.Times.SequenceEqual(railway.Initial);
        return new Solution(
            railway.Scenario.Network,
            new("energy_kwh", "kWh"),
            today is null ? new("travel_min", "travel minutes") : Objective.PassengerMinutes,
            front.ConvertAll(Publish),
            front.IndexOf(recommended),
            Exact: false,
            figures
        )
        {
            KeepsToday = isToday,
            IsTodayAPlan = isToday,
            OnPaper = today is null ? null : Objective.PassengerMinutes,
            Notes = [.. new EnergyNotes(problem, finishing, today).On(recommended)],
        };
    }

    private static Figure Kwh(double joules) => new(joules / Traction.JoulesPerKwh);

    private static double Minutes(FinishedPlan plan) => plan.Verdict?.PassengerMinutes ?? plan.Outcome.Travel.Value;

    private double ObjectiveOf(FinishedPlan plan) => plan.Outcome.Objective(problem.Prices()).Value;

    /// <summary>
    /// A plan that does not fit the day is dropped if the recommended one does. That one stays even if another beats it
    /// on both figures, since it is then better in another way; and so does the plan for the user's own weights.
    /// </summary>
    private List<FinishedPlan> Front(FinishedPlan recommended)
    {
        var mustFit = today is not null && finishing.Fits(recommended);
        var byEnergy = finishing
            .Plans.Where(plan => mustFit ? finishing.Fits(plan) : plan.Verdict?.Broken is null)
            .OrderBy(plan => (plan.Joules, Minutes(plan), !ReferenceEquals(plan, recommended)));
        var front = new List<FinishedPlan>();
        var least = double.PositiveInfinity;
        foreach (var plan in byEnergy)
        {
            if (Minutes(plan) < least || ReferenceEquals(plan, recommended) || (today is not null && plan.Factor == 1))
                front.Add(plan);
            least = Math.Min(least, Minutes(plan));
        }
        return front;
    }

    private Plan Publish(FinishedPlan plan)
    {
        var scenario = railway.Scenario;
        new EnergyRules(railway, plan.Times, plan.Outcome.ByRun).Require();
        var files = new PlanFiles(railway, plan.Times, plan.Outcome);
        var written = new Plan(
            FiguresOf(plan),
            files.Trips,
            [.. files.Sheets(), .. ThroughSheet.Of(scenario.Network, files.Trips)]
        );
        if (problem.WholeDay is { } day)
        {
            return written.With(
                TimetableSheet.Of(day.With(plan.Times), scenario.Network) with
                {
                    File = WholeDay.File,
                }
            );
        }

        // On the real track too, where a train that skips stops meets those that make them.
        TimetableChecker
            .For(scenario)
            .Require(new Operation(scenario.Network, files.Trips, Recurrence.Once), "energy");
        return written;
    }

    private Figures FiguresOf(FinishedPlan plan)
    {
        var outcome = plan.Outcome;
        var figures = new Figures
        {
            ["objective"] = new Figure(ObjectiveOf(plan), 4),
            ["energy_kwh"] = Kwh(plan.Joules),
            ["travel_min"] = new Figure(outcome.Travel.Value / 60),
            ["left_waiting_min"] = new Figure(outcome.LeftWaiting.Value / 60),
            ["wait_min"] = new Figure(outcome.Waiting.Value / 60),
            ["ride_min"] = new Figure(outcome.Riding.Value / 60),
            ["walk_min"] = new Figure(outcome.Walking.Value / 60),
            ["onward_min"] = new Figure(outcome.Onward.Value / 60),
            ["delivered"] = new Figure(outcome.Delivered),
            ["still_travelling"] = new Figure(outcome.StillTravelling().Count()),
            ["peak_load"] = new Figure(outcome.ByRun.Max(run => run.Load.Value)),
            ["weight_factor"] = plan.Factor is { } known ? new Figure(known, 3) : null,
        };
        if (plan.Verdict is not { } verdict)
            return figures;
        figures[Objective.PassengerMinutes.Column] = new Figure(verdict.PassengerMinutes);
        figures[Expectation.Column] = new Figure(verdict.ExpectedMinutes);
        figures["conflicts"] = verdict.Conflicts;
        figures["trainsets"] = verdict.Trainsets;
        figures["even_slowing_kwh"] = Kwh(
            EvenSlowing.Joules(railway, today!, EvenSlowing.FactorOf(railway, plan.Times))
        );
        return figures;
    }
}
