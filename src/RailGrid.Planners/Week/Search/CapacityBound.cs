using Google.OrTools.Sat;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Bounds a corridor's penalty by counting. A section takes one train a headway, so where more are due in some hours of
/// a day, the surplus must shift out of them or be cancelled. The bound is the cheapest choice of those trains.
/// </summary>
internal sealed class CapacityBound
{
    /// <summary>CP-SAT's deterministic time. Its bound holds wherever it stops.</summary>
    private const double Effort = 0.5;

    /// <summary>On a long line plan, hours are counted only from the starts that most windows share.</summary>
    private const int MostStarts = 100;

    private readonly Corridor corridor;
    private readonly CpModel model = new();

    /// <summary>By train: it does not leave in its own period; it does not run at all.</summary>
    private readonly BoolVar[] givesWay;
    private readonly BoolVar[] isCancelled;
    private bool hasSurplus;

    private CapacityBound(Corridor corridor, PenaltyRates[] rates)
    {
        this.corridor = corridor;
        givesWay = Array.ConvertAll(rates, _ => model.NewBoolVar(""));
        isCancelled = Array.ConvertAll(rates, _ => model.NewBoolVar(""));
        var cost = LinearExpr.NewBuilder();
        foreach (var (train, path) in corridor.Paths.Index())
        {
            model.AddImplication(isCancelled[train], givesWay[train]);
            if (path.PeriodChoices.Length == 1)
                model.AddImplication(givesWay[train], isCancelled[train]);
            cost.AddTerm(givesWay[train], rates[train].Shift);
            cost.AddTerm(isCancelled[train], rates[train].Cancel - rates[train].Shift);
        }
        model.Minimize(cost);
    }

    public static long Of(Scenario scenario, Corridor corridor, PenaltyRates[] rates)
    {
        var bound = new CapacityBound(corridor, rates);
        var headways = new WeekHeadways(scenario);
        var uses = corridor.Trains.SelectMany(train =>
            corridor.Planned(train).Sections().Select((section, call) => (section, new Use(train, call)))
        );
        foreach (var section in uses.GroupBy(use => use.section, use => use.Item2))
        {
            var own = headways.On(section.Key);
            var days = Week.Each.Select(day =>
                section.Where(use => corridor.Planned(use.Train).Days.Includes(day)).ToArray()
            );
            foreach (var onADay in days.DistinctBy(day => string.Join(' ', day.Select(use => use.Train))))
            {
                bound.Count(onADay, own.Entering, isEntry: true);
                bound.Count(onADay, own.Leaving, isEntry: false);
            }
        }
        return bound.Solve();
    }

    private long Solve()
    {
        if (!hasSurplus)
            return 0;
        using var solver = new CpSolver();
        solver.StringParameters =
            $"num_workers:1 catch_sigint_signal:false linearization_level:2 max_deterministic_time:{Effort}";
        NativeSolve.Run(() => solver.Solve(model), solver.StopSearch, CancellationToken.None);
        return (long)Math.Max(0, Math.Round(solver.BestObjectiveBound));
    }

    private void Count(Use[] uses, int headway, bool isEntry)
    {
        Limit([.. uses.SelectMany(use => Windows(use, isEntry, path => path.OwnPeriod))], headway, givesWay);
        Limit([.. uses.SelectMany(use => Windows(use, isEntry, path => path.AnyPeriod))], headway, isCancelled);
    }

    /// <summary>When each of a train's runs can enter the section, or leave it.</summary>
    private IEnumerable<Window> Windows(Use use, bool isEntry, Func<TrainPath, StepRange> departures)
    {
        var path = corridor.Paths[use.Train];
        var steps = departures(path);
        var after = isEntry ? path.Calls[use.Call].Departure : path.Calls[use.Call + 1].Arrival;
        var slack = path.Slack.Take(path.LegFrom[use.Call] - path.FirstLeg + 1).Sum();
        var first = new TimeRange(path.TimeOf(steps.First) + after, path.TimeOf(steps.Last + slack) + after);
        return path.Train.Trips.Select((_, run) => new Window(use.Train, first.Shifted(run * corridor.Periods.Length)));
    }

    /// <summary>From each window's start, for the hours that are most overfull.</summary>
    /// <param name="escapes">By train: whether it is outside its window.</param>
    private void Limit(Window[] windows, int headway, BoolVar[] escapes)
    {
        Window[] byEnd = [.. windows.OrderBy(window => window.Times.To)];
        var starts = windows.CountBy(window => window.Times.From).OrderByDescending(start => start.Value);
        foreach (var (from, _) in starts.Take(MostStarts))
        {
            var later = Array.FindAll(byEnd, window => window.Times.From >= from);
            var surpluses = later.Select((window, before) => before - (window.Times.To - from) / headway);
            var (last, surplus) = surpluses.Index().MaxBy(hours => hours.Item);
            if (surplus <= 0)
                continue;
            hasSurplus = true;
            model.Add(LinearExpr.Sum(later.Take(last + 1).Select(window => escapes[window.Train])) >= surplus);
        }
    }

    /// <param name="Call">At which the train enters the section.</param>
    private readonly record struct Use(int Train, int Call);

    private readonly record struct Window(int Train, TimeRange Times);
}
