namespace RailGrid.Core;

/// <summary>A range of seconds, both ends included.</summary>
internal readonly record struct TimeRange(int From, int To)
{
    public bool IsEmpty => From > To;

    public int Seconds => To - From;

    public TimeRange Shifted(int seconds) => new(From + seconds, To + seconds);

    /// <summary>From the earlier start to the later end.</summary>
    public TimeRange Union(TimeRange other) => new(Math.Min(From, other.From), Math.Max(To, other.To));

    public bool Contains(int time) => time >= From && time <= To;

    /// <summary>How much of the time between two moments falls inside.</summary>
    public int SecondsOf(int start, int end) => Math.Max(0, Math.Min(end, To) - Math.Max(start, From));
}
