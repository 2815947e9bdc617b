namespace RailGrid.Planners.Day;

/// <summary>Those who set out from a station in an hour, and are near the limit on losses.</summary>
/// <param name="Loss">In the plan whose routes these are.</param>
/// <param name="Todays">The mean journey by these routes at which the judge would find no loss.</param>
internal sealed record WatchedHour(WatchedRoute[] Routes, double Loss, double Todays);
