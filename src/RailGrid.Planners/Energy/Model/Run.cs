using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Where passengers wait for one section. Lines that share the section share the platform.</summary>
/// <param name="Line">The first line that uses it, for looking up walks.</param>
internal sealed record Platform(Section Section, string Line);

/// <summary>
/// One train from one stop to the next. A plan holds its two times at <see cref="Departure"/> and
/// <see cref="Arrival"/>.
/// </summary>
/// <param name="Onward">The platform that the train leaves from next; -1 at its terminus.</param>
/// <param name="IsFirst">The trip starts here, so there is no dwell before it.</param>
/// <param name="Due">The scheduled departure.</param>
internal sealed record Run(
    int Index,
    int Working,
    int Platform,
    int Onward,
    bool IsFirst,
    int Due,
    int ScheduledSeconds,
    int ScheduledDwell
)
{
    public int Departure => 2 * Index;

    public int Arrival => 2 * Index + 1;

    /// <summary>When the train draws up at the platform that it leaves from.</summary>
    public int DrawsUp => IsFirst ? Departure : Departure - 1;

    /// <summary>Null if the train left before the period. Such a run is history, and has no energy or limits.</summary>
    public Stretch? Stretch { get; init; }

    public (int Least, int Most) Seconds { get; init; }

    /// <summary>Before the run, whatever the crowd.</summary>
    public (int Least, int Most) Dwell { get; init; }
}
