using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the user says of an exported feed, in place of what the source feed said.</summary>
internal sealed record FeedFacts(
    string? AgencyName = null,
    string? AgencyUrl = null,
    string? TimeZone = null,
    DateOnly? From = null,
    DateOnly? To = null,
    int? RouteType = null
)
{
    public void RequireOrder(DateOnly first, DateOnly last)
    {
        if (last >= first)
            return;
        throw new InputException(
            DateOption.To.Where,
            $"{Dates.Format(last)} is before the feed's first date, {Dates.Format(first)}",
            From is null ? (Phrase)$"Correct it, or give {DateOption.From.Named}" : "Correct one"
        );
    }
}
