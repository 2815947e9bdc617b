using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// What one train adds to the objective (g3) over the week: for each step of extra dwell, if shifted, and if cancelled.
/// </summary>
internal readonly record struct Rates(long Dwell, long Shift, long Cancel)
{
    /// <summary>
    /// Costs are whole numbers, so that the searches and CP-SAT agree exactly. This many make one point of penalty.
    /// </summary>
    private const long Point = 6000;

    /// <summary>
    /// (e2) to (e4), in hundredths of a point a day. A train's size grows with its distance and its stops.
    /// </summary>
    public static Rates[] Of(WeekProblem problem, Corridor corridor, IReadOnlyDictionary<string, double> loadFactors)
    {
        var plan = problem.Plan;
        var scenario = problem.Scenario;
        double Length(PlannedTrain train) => train.Way.Sum(plan.Distance);
        static double Stops(PlannedTrain train) => train.Way.Count(point => point.Stops);
        var longest = plan.Trains.Max(Length);
        var mostStops = plan.Trains.Max(Stops);
        var empty = scenario.Get(WeekSettings.EmptyShare);
        return Array.ConvertAll(corridor.Paths, path =>
        {
            var train = path.Train;
            var weight =
                (2 + Length(train) / longest + Stops(train) / mostStops)
                / 4
                * (empty + (1 - empty) * loadFactors[train.Name]);
            long Week(double penalty) => train.TrainDays * (long)Math.Ceiling(Math.Round(100 * penalty * weight, 6));
            return new Rates(
                corridor.Step * Week(scenario.Get(WeekSettings.DwellPenalty)),
                60 * Week(scenario.Get(WeekSettings.ShiftPenalty)),
                60 * Week(scenario.Get(WeekSettings.CancelPenalty))
            );
        });
    }

    /// <summary>To two decimals, so that every file shows the same figure.</summary>
    public static double Points(long cost) => (cost + Point / 200) / (Point / 100) / 100.0;

    public static long Total(Corridor corridor, Rates[] rates, int[] times) =>
        corridor.Trains.Sum(train => rates[train].Cost(corridor.Paths[train], times));

    public long Cost(TrainPath path, int[] times) =>
        !path.Runs(times) ? Cancel : Dwell * path.ExtraDwell(times) + (path.IsShifted(times) ? Shift : 0);
}
