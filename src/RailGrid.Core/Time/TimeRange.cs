namespace RailGrid.Core;

/// <summary>A range of seconds, both ends included.</summary>
internal readonly record struct TimeRange(int From, int To)
{
    public bool IsEmpty => From > To;

    public bool Contains(int time) => time >= From && time <= To;

    /// <summary>How much of the time between two moments falls inside.</summary>
    public int SecondsOf(int start, int end) => Math.Max(0, Math.Min(end, To) - Math.Max(start, From));
}
