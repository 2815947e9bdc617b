namespace RailGrid.Formats;

/// <summary>What the user says of an exported feed, in place of what the source feed said.</summary>
internal sealed record FeedFacts(
    string? AgencyName = null,
    string? AgencyUrl = null,
    string? TimeZone = null,
    DateOnly? From = null,
    DateOnly? To = null,
    int? RouteType = null
);
