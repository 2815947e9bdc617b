using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A plan's figures in the flow model.</summary>
internal readonly record struct Estimate(double RunningSeconds, FleetSize Fleet, double PassengerSeconds);

/// <summary>
/// The search's cheap stand-in for the judge: passengers are flows on fixed routes. Cost and fleet are exact. It scores
/// a whole day, or the change that a few edits make, and allocates nothing for either. One a thread.
/// </summary>
internal sealed class FlowModel(DayRules rules, FlowNetwork network, TimeRange period)
{
    private readonly PassengerFlows passengers = new(rules, network);
    private readonly FleetModel fleet = new(rules);
    private readonly int[] runningTimes = Array.ConvertAll(rules.Patterns, pattern => pattern.RunningTime());

    /// <summary>Of the plan last loaded, with the edits kept since.</summary>
    public Estimate Now { get; private set; }

    /// <param name="fleetSoftness">In trainsets. At 0 the soft fleet is the true one.</param>
    public Estimate Load(TimeList[] departures, double fleetSoftness = 0)
    {
        double running = 0;
        for (var pattern = 0; pattern < departures.Length; pattern++)
        {
            foreach (var time in departures[pattern].Items)
                running += RunningSeconds(pattern, time);
        }
        Now = new Estimate(running, fleet.Load(departures, fleetSoftness), passengers.Load(departures));
        return Now;
    }

    /// <summary>
    /// Applies a draft's edits, and returns the figures with them. Follow with <see cref="Keep"/> or
    /// <see cref="Undo"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate Try(ReadOnlySpan<Edit> edits)
    {
        var running = Now.RunningSeconds;
        foreach (var edit in edits)
            running += (edit.Added ? 1 : -1) * RunningSeconds(edit.Pattern, edit.Time);
        return new Estimate(running, fleet.Try(edits, Now.Fleet), passengers.Try(edits, Now.PassengerSeconds));
    }

    public void Keep(Estimate tried)
    {
        Now = tried;
        passengers.Keep();
        fleet.Keep();
    }

    public void Undo(ReadOnlySpan<Edit> edits)
    {
        passengers.Undo(edits);
        fleet.Undo(edits);
    }

    /// <summary>As in the judge, only running inside the period is paid for.</summary>
    private int RunningSeconds(int pattern, int time)
    {
        var calls = rules.Patterns[pattern].Calls;
        if (time + calls[^1].Arrival <= period.To)
            return runningTimes[pattern];
        var seconds = 0;
        for (var call = 0; call + 1 < calls.Length; call++)
            seconds += period.SecondsOf(time + calls[call].Departure, time + calls[call + 1].Arrival);
        return seconds;
    }
}
