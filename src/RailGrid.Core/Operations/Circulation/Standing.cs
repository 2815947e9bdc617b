namespace RailGrid.Core;

/// <summary>From a time on, until the next step, so many trainsets stand at a station.</summary>
internal readonly record struct StandingStep(int From, int Trainsets);

/// <summary>
/// How many trainsets stand at each station through a day, from one run's arrival to the next one's departure.
/// </summary>
internal static class Standing
{
    /// <summary>The time of the first step: the night before.</summary>
    public const int Overnight = -1;

    /// <summary>By station. A set that leaves at the second at which another arrives has made room for it.</summary>
    public static SortedDictionary<int, List<StandingStep>> Of(Circulation circulation)
    {
        var changes = new List<(int Station, int Time, int Change)>();
        changes.AddRange(circulation.Idle.Select(station => (station, Overnight, 1)));
        foreach (var duty in circulation.Duties)
        {
            changes.Add((duty[0].Origin.Station, Overnight, 1));
            changes.AddRange(duty.Select(run => (run.Origin.Station, run.Origin.Departure, -1)));
            changes.AddRange(duty.Select(run => (run.Destination.Station, run.Destination.Arrival, 1)));
        }
        changes.Sort();

        var standing = new SortedDictionary<int, List<StandingStep>>();
        foreach (var (station, time, change) in changes)
        {
            standing.TryAdd(station, [new StandingStep(Overnight, 0)]);
            var steps = standing[station];
            var step = new StandingStep(time, steps[^1].Trainsets + change);
            if (steps[^1].From == time)
                steps[^1] = step;
            else
                steps.Add(step);
        }
        return standing;
    }
}
