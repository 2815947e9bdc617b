namespace RailGrid.Core;

internal enum ActivityKind
{
    Drive,
    Wait,
    Change,

    /// <summary>Keeps the trains of one line evenly apart.</summary>
    Sync,

    /// <summary>One that only limits times, or that only has a price: a headway, a layover.</summary>
    Other,
}

/// <summary>One of the trains that a line has in a period.</summary>
/// <param name="Number">From 1.</param>
internal sealed record PeriodicTrain(LineWay Way, int Number);

/// <summary>A train's arrival at a station, or its departure, which comes round every period.</summary>
internal readonly record struct PeriodicEvent(int Station, bool IsDeparture, PeriodicTrain Train);

/// <summary>
/// It lasts the least time, no shorter than <paramref name="Lower"/>, that fits its two events. What it lasts beyond
/// that is its slack.
/// </summary>
internal readonly record struct PeriodicActivity(ActivityKind Kind, int From, int To, int Lower, int Upper)
{
    public bool IsOfATrain => Kind is ActivityKind.Drive or ActivityKind.Wait;

    public bool CarriesPassengers => IsOfATrain || Kind == ActivityKind.Change;
}

/// <summary>A periodic event scheduling problem (Serafini and Ukovich, 1989), in whole steps of time.</summary>
/// <param name="ChangePenalty">Added to a journey for each change.</param>
internal sealed record EventNetwork(
    int Period,
    int ChangePenalty,
    PeriodicEvent[] Events,
    PeriodicActivity[] Activities
)
{
    public const int LongestPeriod = 10_800;
    public const int LongestActivity = 100_000;
    public const int MostEvents = 100_000;
    public const int MostActivities = 3_000_000;

    /// <summary>The same moment, from 0 up to the period.</summary>
    public int Wrap(int time) => (time % Period + Period) % Period;

    /// <param name="times">By event.</param>
    public int Slack(PeriodicActivity activity, int[] times) =>
        Wrap(times[activity.To] - times[activity.From] - activity.Lower);

    /// <summary>
    /// Those that last too long. This is the last word on a timetable, whatever a search has counted.
    /// </summary>
    public IEnumerable<int> Broken(int[] times) =>
        from activity in Activities.Index()
        where activity.Item.Lower + Slack(activity.Item, times) > activity.Item.Upper
        select activity.Index;
}
