using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One trip of a course, between two of its calls. A through train has several.</summary>
internal readonly record struct CourseLeg(Pattern Pattern, int First, int Last);

/// <summary>Where a trainset waits between two runs.</summary>
/// <param name="Ring">From 1 up for the sets that go on round a ring there, and so need not turn. 0 for all
/// others.</param>
internal readonly record struct End(int Station, int Ring = 0);

/// <summary>That a course's trains run coupled to another's for some sections.</summary>
/// <param name="First">The call from which they do, as <paramref name="PartnersFirst"/> is the other's.</param>
internal sealed record Coupling(Course Partner, int First, int PartnersFirst, int Sections, bool IsCarried);

/// <summary>
/// A way that trains may run: with passengers on a line, a part of one or several in turn, or empty between two
/// stations. Its calls are all the stations on the way, also those that it passes.
/// </summary>
/// <param name="Id">Its place in <see cref="DayRules.Courses"/>, by which genes name it.</param>
/// <param name="Pattern">Its stops and its usual times.</param>
/// <param name="Stops">By call: passengers get on and off, or an empty run may wait.</param>
/// <param name="Tracks">By the call that a section leaves, as are the times.</param>
internal sealed record Course(int Id, Pattern Pattern, Fleet Fleet, bool[] Stops, Track[] Tracks, SectionTimes[] Times)
{
    public int[] Stations { get; } = [Tracks[0].Section.From, .. Tracks.Select(track => track.Section.To)];

    /// <summary>The calls at which it stops.</summary>
    public int[] StopCalls { get; } = [.. Enumerable.Range(0, Stops.Length).Where(call => Stops[call])];

    public CourseLeg[] Legs { get; init; } = [new(Pattern, 0, Tracks.Length)];
    public End Origin { get; init; } = new(Tracks[0].Section.From);
    public End Destination { get; init; } = new(Tracks[^1].Section.To);
    public bool IsEmpty { get; init; }

    /// <summary>
    /// When a plan's trains may leave. Never, on a course that only locked trips take or that must run through.
    /// </summary>
    public TimeRange Hours { get; init; }

    /// <summary>Seconds, over all its calls.</summary>
    public int MostHold { get; init; }

    /// <summary>
    /// By call. A train is not held where it goes on as another line, or where portions join or divide.
    /// </summary>
    public bool[] MayHold { get; init; } = Stops;

    /// <summary>A long gap for its line, by which moves measure how far to reach.</summary>
    public int LongGap { get; init; }

    /// <summary>Each of its trains has a partner for each.</summary>
    public List<Coupling> Couplings { get; init; } = [];

    /// <summary>
    /// By section: another portion holds the track, and pays for the running. Null if none ever does.
    /// </summary>
    public bool[]? Carried { get; init; }

    public int From => Stations[0];
    public int To => Stations[^1];
    public int Sections => Tracks.Length;
    public bool IsPlannable => !Hours.IsEmpty;

    public bool IsCarriedOn(int section) => Carried is not null && Carried[section];

    public IEnumerable<int> StopCallsOf(CourseLeg leg) =>
        StopCalls.Where(call => call >= leg.First && call <= leg.Last);

    public bool Equals(Course? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id;
}
