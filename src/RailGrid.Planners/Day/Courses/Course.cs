using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A way that trains may run: with passengers on a line or a part of one, or empty between two stations. Its calls are
/// all the stations on the way, also those that it passes.
/// </summary>
/// <param name="Id">Its place in <see cref="DayRules.Courses"/>, by which genes name it.</param>
/// <param name="Pattern">Its stops, its name and its usual times.</param>
/// <param name="Stops">By call: passengers get on and off, or an empty run may wait.</param>
/// <param name="Tracks">By the call that a section leaves, as are the times.</param>
internal sealed record Course(int Id, Pattern Pattern, Fleet Fleet, bool[] Stops, Track[] Tracks, SectionTimes[] Times)
{
    public int[] Stations { get; } = [Tracks[0].Section.From, .. Tracks.Select(track => track.Section.To)];

    /// <summary>The calls at which it stops.</summary>
    public int[] StopCalls { get; } = [.. Enumerable.Range(0, Stops.Length).Where(call => Stops[call])];

    public bool IsEmpty { get; init; }

    /// <summary>When a plan's trains may leave. Never, on a course that only locked trips take.</summary>
    public TimeRange Hours { get; init; }

    /// <summary>Seconds, over all its calls.</summary>
    public int MostHold { get; init; }

    /// <summary>A long gap for its line, by which moves measure how far to reach.</summary>
    public int LongGap { get; init; }

    public int From => Stations[0];

    public int To => Stations[^1];

    public int Sections => Tracks.Length;

    public bool IsPlannable => !Hours.IsEmpty;

    public bool Equals(Course? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Id;
}
