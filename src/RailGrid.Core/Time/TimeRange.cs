namespace RailGrid.Core;

/// <summary>A range of seconds, both ends included.</summary>
internal readonly record struct TimeRange(int From, int To)
{
    public bool IsEmpty => From > To;

    public bool Contains(int time) => time >= From && time <= To;
}
