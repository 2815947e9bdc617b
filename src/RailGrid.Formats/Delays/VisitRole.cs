namespace RailGrid.Formats;

/// <summary>What a column of stop times can stand for, as <c>--column</c> names it.</summary>
internal static class VisitRole
{
    public const string Date = "date";
    public const string Trip = "trip";
    public const string Vehicle = "vehicle";
    public const string Stop = "stop";
    public const string Sequence = "sequence";
    public const string ScheduledArrival = "scheduled-arrival";
    public const string ScheduledDeparture = "scheduled-departure";
    public const string Arrival = "arrival";
    public const string Departure = "departure";

    /// <summary>From the stop before, towards the row's.</summary>
    public const string PreviousDeparture = "previous-departure";

    public const string Status = "status";
    public const string TripType = "trip-type";
}
