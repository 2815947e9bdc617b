using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Where some of one fleet's trips end and begin, with their times in a draft.</summary>
internal sealed class Terminus(int station, Fleet fleet)
{
    public int Station => station;

    public Fleet Fleet => fleet;

    public TimeList Arrivals { get; } = new();

    public TimeList Departures { get; } = new();

    /// <summary>By the edits being tried.</summary>
    public bool IsTouched { get; set; }
}
