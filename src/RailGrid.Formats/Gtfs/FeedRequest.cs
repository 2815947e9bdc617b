using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Which part of a feed to import, and how.</summary>
internal sealed record FeedRequest
{
    public const int UsualDwell = 30;

    /// <summary>Null for an ordinary week of the feed.</summary>
    public DateRange? Dates { get; init; }

    /// <summary>Every trip is wanted, whenever it runs.</summary>
    public bool AllDates { get; init; }

    /// <summary>By id or by name.</summary>
    public string[] Routes { get; init; } = [];

    /// <summary>Exactly these, in place of <see cref="Routes"/> and <see cref="Types"/>.</summary>
    public string[]? RouteIds { get; init; }

    public string[] Types { get; init; } = [];

    /// <summary>
    /// Seconds that a train stands at a station where the feed gives one time for arrival and departure.
    /// </summary>
    public int Dwell { get; init; } = UsualDwell;

    public bool SkipFaultyTrips { get; init; }

    /// <summary>Trips of a rail route that look like buses are taken for trains all the same.</summary>
    public bool KeepsBuses { get; init; }

    /// <summary>Also writes what the week planner needs.</summary>
    public bool LinePlan { get; init; }
}
