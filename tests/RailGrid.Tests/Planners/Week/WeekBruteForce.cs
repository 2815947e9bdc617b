using RailGrid.Core;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

/// <summary>
/// Tries every timing of a tiny week, with the line plan and the rule checker and nothing of the search.
/// </summary>
internal sealed class WeekBruteForce(WeekProblem problem)
{
    private readonly Scenario scenario = problem.Scenario;
    private readonly Periods periods = problem.Plan.Periods;
    private readonly int step = problem.Scenario.Get(WeekSettings.Step);
    private readonly TimetableChecker checker = WeeklyChecker.For(problem.Scenario, problem.Plan);

    public List<Violation> Check(IReadOnlyList<Trip> trips) =>
        checker.Check(new Operation(scenario.Network, trips, Recurrence.Weekly));

    /// <summary>Nothing is wrong, unless it is an empty slot.</summary>
    public bool IsSafe(IReadOnlyList<Trip> trips) => Check(trips).TrueForAll(IsEmptySlot);

    /// <summary>The least cost of a train among others, cancelling it included.</summary>
    public long CheapestAmong(Trip[] others, PlannedTrain train, PenaltyRates rates) =>
        Choices(train, rates).First(choice => IsSafe([.. others, .. choice.Trips])).Cost;

    /// <summary>Of the whole line plan, which must be one corridor.</summary>
    public long LeastCost(PenaltyRates[] rates)
    {
        var choices = problem.Plan.Trains.Zip(rates, Choices).ToList();
        var least = long.MaxValue;
        void Try(int train, Trip[] trips, long cost)
        {
            if (cost >= least)
                return;
            var violations = Check(trips);
            if (!violations.TrueForAll(IsEmptySlot))
                return;
            if (train == choices.Count && violations.Count == 0)
                least = cost;
            foreach (var choice in choices.ElementAtOrDefault(train) ?? [])
                Try(train + 1, [.. trips, .. choice.Trips], cost + choice.Cost);
        }

        Try(0, [], 0);
        return least;
    }

    private static bool IsEmptySlot(Violation violation) => violation.Rule == "mandatory slot";

    /// <summary>Cancelling a train, and every way to run it by itself on the grid, cheapest first.</summary>
    private List<Choice> Choices(PlannedTrain train, PenaltyRates rates)
    {
        List<Choice> choices = [new Choice([], rates.Cancel)];
        foreach (var trips in FirstRuns(train).Select(calls => Runs(train, calls)).Where(IsSafe))
        {
            var concessions = new Concessions(problem.Plan, trips);
            var extraSteps = (long)Math.Round(60 * concessions.ExtraDwellMinutes / train.TrainDays / step);
            var shift = concessions.ShiftedTrainDays > 0 ? rates.Shift : 0;
            choices.Add(new Choice(trips, rates.Dwell * extraSteps + shift));
        }
        return [.. choices.OrderBy(choice => choice.Cost)];
    }

    /// <summary>Departures run from a step before the day to a step after it, which the checker must refuse.</summary>
    private IEnumerable<Call[]> FirstRuns(PlannedTrain train)
    {
        var steps = Enumerable.Range(-1, periods.Count * periods.Length / step + 2);
        var times = steps.Select(index => periods.Start + step * index);
        var runs = times.Select(Call[] (time) => [new Call(train.Way[0].Station, time, time)]);
        foreach (var point in train.Way.Skip(1))
            runs = runs.SelectMany(calls => Continuations(calls, point));
        return runs;
    }

    private IEnumerable<Call[]> Continuations(Call[] calls, Waypoint next)
    {
        var accelerate = calls[^1].Stops ? scenario.Get(WeekSettings.Accelerate) : 0;
        var brake = next.Stops ? scenario.Get(WeekSettings.Brake) : 0;
        var arrival = calls[^1].Departure + accelerate + next.Run + brake;
        for (var dwell = next.MinDwell; dwell <= next.MaxDwell; dwell += step)
            yield return [.. calls, new Call(next.Station, arrival, arrival + dwell, next.Stops)];
    }

    private Trip[] Runs(PlannedTrain train, Call[] firstRun)
    {
        Trip Run(string name, int run)
        {
            var calls = Array.ConvertAll(firstRun, call => call.Shifted(run * periods.Length));
            return new Trip(name, train.Line.Line, train.Line.Direction, calls, train.Days);
        }

        return [.. train.Trips.Select(Run)];
    }

    private sealed record Choice(Trip[] Trips, long Cost);
}
