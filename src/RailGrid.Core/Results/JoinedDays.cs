using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>
/// What turns several days' plans into one week: trainsets that go on from where the day before left them.
/// </summary>
/// <param name="Sheets">In place of the days' own circulations laid end to end. None if those will do.</param>
/// <param name="Figures">For <c>result.json</c>.</param>
internal sealed record JoinedDays(Sheet[] Sheets, JsonObject? Figures, string[] Notes)
{
    /// <summary>A week has no two trips of one name.</summary>
    public static string TripName(Days day, string trip) => $"{day}-{trip}";
}
