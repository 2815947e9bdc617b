using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>What a reader of the recommended plan should know.</summary>
/// <param name="today">Null without a timetable.</param>
internal sealed class EnergyNotes(EnergyProblem problem, EnergyFinishing finishing, Simulation<Plain>? today)
{
    /// <summary>Times are taken to be rounded if this share of departures are on the minute.</summary>
    private const double MostlyWholeMinutes = 0.9;

    private readonly Railway railway = problem.Railway;

    public IEnumerable<string> On(FinishedPlan plan) =>
        today is null ? OnPassengers(plan) : [.. OnGain(plan, today), .. OnMends(plan, today), .. OnPassengers(plan)];

    private IEnumerable<string> OnGain(FinishedPlan plan, Simulation<Plain> now)
    {
        var before = EvenSlowing.Joules(railway, now, factor: 1);
        var factor = EvenSlowing.FactorOf(railway, plan.Times);
        string Change(double joules) => $"{100 * (joules / before - 1):+0.0;-0.0;0.0}%";
        yield return $"The plan changes running time by {100 * (factor - 1):+0.0;-0.0;0.0}%, and energy by "
            + $"{Change(plan.Joules)}. "
            + $"Changing every run alike by as much would give {Change(EvenSlowing.Joules(railway, now, factor))}.";

        var (_, _, conflicts, trainsets) = plan.Verdict!;
        yield return $"Passenger minutes are the judge's for the whole day, riding included. It has {conflicts:N0} "
            + $"conflicts (today {finishing.Today!.Conflicts:N0}) and takes {trainsets} trainsets (today "
            + $"{finishing.Today.Trainsets}).";
        var allowance = railway.Scenario.Get(EnergySettings.Allowance);
        if (!finishing.IsNoWorse(plan, allowance))
        {
            yield return "No plan was found that is no worse than today for passengers and the fleet. "
                + "This is the nearest.";
        }
        else if (!finishing.IsNoWorse(plan, allowance: 0))
        {
            yield return $"It costs passengers up to {allowance}% of the day's time, since a plan "
                + $"that costs them nothing "
                + $"saves much less. {EnergySettings.Allowance.InWords} = 0 recommends that one.";
        }
        if (railway.Rejoining is null)
        {
            yield return "Trains are not back at today's times by the period's end. Those that run on stay "
                + "as late as they are.";
        }

        var runs = railway.PlannedRuns.ToList();
        if (runs.Count(run => run.Due % Clock.Minute == 0) > MostlyWholeMinutes * runs.Count)
        {
            yield return "Today's times are in whole minutes. Drivers even out such rounding, so part of the "
                + "saving is had already.";
        }
    }

    private IEnumerable<string> OnMends(FinishedPlan plan, Simulation<Plain> now)
    {
        var times = plan.Times;
        var runs = railway.PlannedRuns.ToList();
        bool IsInPeriod(Trip trip) => trip.Origin.Departure < railway.End && trip.Destination.Arrival > railway.Start;
        (string What, int Count)[] counts =
        [
            (
                "Trains under way at the start that must be held before their next station to keep the rules",
                railway.Runs.Count(run => !run.IsPlanned && times[run.Arrival] != railway.Initial[run.Arrival])
            ),
            (
                $"Trips that keep today's times, and whose energy is not counted, by "
                    + $"{EnergySettings.PlanRareTrips.InWords}",
                railway
                    .Scenario.Today()
                    .Count(trip => IsInPeriod(trip) && TimetabledWorkings.IsLeftAlone(trip, railway.Scenario))
            ),
            ("Trips that overtake another today, and are kept in order behind it", railway.Order.HeldBehind.Count),
            (
                "Runs of today's that are too quick for the train, and are given the time it needs",
                runs.Count(run => run.ScheduledSeconds < run.Seconds.Least)
            ),
            (
                "Breaches of today's that cannot be mended within the day as it is, and stay",
                railway.Excuses?.Count ?? 0
            ),
            (
                "Dwells that are longer than today's, for a crowd or a headway",
                runs.Count(run => run.KeepsDwell && !run.IsFirst && run.DwellIn(times) > run.ScheduledDwell)
            ),
        ];
        foreach (var (what, count) in counts.Where(mend => mend.Count > 0))
            yield return $"{what}: {count:N0}.";

        if (new EnergyRules(railway, railway.Initial, now.ByRun).Check() is [var first, ..] breaches)
        {
            yield return "Today's timetable does not keep all the rules that the plans keep. "
                + $"Breaches: {breaches.Count:N0}; for one, {first.Description}.";
        }
    }

    private IEnumerable<string> OnPassengers(FinishedPlan plan)
    {
        var unjoined = railway.Inflows.Unjoined;
        if (unjoined > 0)
        {
            yield return $"No trains of the period join the stations of {unjoined:#,0.##} passengers, "
                + "who are left out.";
        }

        var stops = railway.PlannedRuns.Where(run => !run.IsFirst).ToList();
        var isCut = stops.Exists(run => run.DwellIn(plan.Times) < run.ScheduledDwell);
        if (isCut && stops.TrueForAll(run => plan.Outcome.ByRun[run.Index].DwellNeeded.Value == 0))
        {
            yield return $"Dwells are cut with no regard for crowds, since "
                + $"{EnergySettings.DwellBase.InWords} and the like are 0.";
        }
        var crowded = stops.Count(run => plan.Outcome.ByRun[run.Index].DwellNeeded.Value >= run.Dwell.Most);
        if (crowded > 0)
        {
            yield return "Stops of the recommended plan at which the crowd needs more than the longest dwell, "
                + $"and is taken to manage in it: {crowded:N0}.";
        }
    }
}
