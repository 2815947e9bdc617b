namespace RailGrid.Core;

/// <summary>A trip as a search sees it: one of its patterns, moved to a time.</summary>
internal readonly record struct Departure(int Pattern, int Time);
