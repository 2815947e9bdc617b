using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Checks a finished plan from its times and passenger counts. It uses neither the searches' constraints nor their
/// order of trains.
/// </summary>
internal sealed class PlanCheck(Railway railway, int[] plan, Leaving<Plain>[] leavings)
{
    private const double Tolerance = 1e-6;
    private readonly Scenario scenario = railway.Scenario;

    public IEnumerable<string> Breaches() =>
        RunsAndDwells()
            .Concat(Headways())
            .Concat(Turnarounds())
            .Where(rule => !rule.Holds)
            .Select(rule => $"{railway.Describe(rule.Run)} breaks {rule.Name}");

    private IEnumerable<(Run Run, string Name, bool Holds)> RunsAndDwells()
    {
        var capacity = scenario.Get(ScenarioSettings.Capacity);
        var doors = scenario.Get(EnergySettings.Doors);
        var acceleration = scenario.Get(EnergySettings.Acceleration);
        var braking = scenario.Get(EnergySettings.Braking);
        double[] alpha =
        [
            .. new[]
            {
                EnergySettings.DwellBase,
                EnergySettings.DwellAlighting,
                EnergySettings.DwellBoarding,
                EnergySettings.DwellCrowding,
            }.Select(scenario.Get),
        ];
        foreach (var run in railway.Runs)
        {
            if (run.Stretch is not { } stretch)
                continue;
            var seconds = plan[run.Arrival] - plan[run.Departure];
            var dwell = plan[run.Departure] - plan[run.DrawsUp];
            var leaving = leavings[run.Index];
            yield return (
                run,
                "the period",
                plan[run.Departure] >= railway.Start && (railway.IsTimetabled || plan[run.Arrival] <= railway.End)
            );

            // The furthest that the train can get in the time, flat out.
            var speed = Math.Min(stretch.SpeedLimit, seconds * acceleration * braking / (acceleration + braking));
            var reach = speed * seconds - speed * speed / (2 * acceleration) - speed * speed / (2 * braking);
            yield return (
                run,
                "its running times",
                reach >= stretch.Metres - Tolerance && seconds >= run.Seconds.Least && seconds <= run.Seconds.Most
            );
            yield return (
                run,
                "the capacity",
                leaving.Load.Value <= capacity + Tolerance
                    && leaving.Boarded.Value >= -Tolerance
                    && leaving.Boarded.Value <= leaving.Waiting.Value + Tolerance
            );

            var need =
                alpha[0]
                + alpha[1] * leaving.Alighted.Value
                + (alpha[2] + alpha[3] * Math.Pow(leaving.Waiting.Value / doors, 3)) * leaving.Boarded.Value;
            yield return (
                run,
                "its dwell",
                run.IsFirst
                    || (
                        dwell <= run.Dwell.Most
                        && dwell >= Math.Clamp(need, run.Dwell.Least, run.Dwell.Most) - Tolerance
                    )
            );
        }
    }

    private IEnumerable<(Run Run, string Name, bool Holds)> Headways()
    {
        var clear = scenario.Get(EnergySettings.MinHeadway);
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        var longest = scenario.Get(EnergySettings.MaxHeadway);
        foreach (var (ahead, run) in Successive(run => run.Platform))
        {
            bool Apart(int earlier, int later, int least) =>
                plan[later] < railway.Start || plan[later] - plan[earlier] >= least;
            yield return (run, "the platform headway", Apart(ahead.Departure, run.DrawsUp, clear));
            yield return (
                run,
                "the safety headway",
                Apart(ahead.Departure, run.Departure, safety) && Apart(ahead.Arrival, run.Arrival, safety)
            );
            yield return (
                run,
                "the longest headway",
                run.Stretch is null || !(plan[run.Departure] - plan[ahead.Departure] > longest)
            );
        }
    }

    private IEnumerable<(Run Run, string Name, bool Holds)> Turnarounds()
    {
        var turnaround = scenario.Get(ScenarioSettings.Turnaround);
        return Successive(run => railway.Workings[run.Working].Trainset)
            .Where(pair => pair.Later.Stretch is not null && pair.Later.Working != pair.Earlier.Working)
            .Select(pair =>
                (pair.Later, "the turnaround", plan[pair.Later.Departure] - plan[pair.Earlier.Arrival] >= turnaround)
            );
    }

    private IEnumerable<(Run Earlier, Run Later)> Successive<TKey>(Func<Run, TKey> key) =>
        railway
            .Runs.OrderBy(run => plan[run.Departure])
            .ThenBy(run => plan[run.Arrival])
            .GroupBy(key)
            .SelectMany(runs => runs.Zip(runs.Skip(1)));
}
