using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of a plan's <c>platform_use.csv</c>.</summary>
/// <param name="From">Null for the night before, as <paramref name="Until"/> is for the night after.</param>
internal sealed record PlatformUse(
    int Station,
    string Platform,
    int? From,
    int? Until,
    string? ArrivesAs,
    string? LeavesAs,
    Days Days
);

/// <summary>The platforms that a stored plan gives its trains.</summary>
internal sealed class PlannedPlatforms
{
    private readonly Dictionary<(string? Trip, int Station, int? Time), string> arriving = [];
    private readonly Dictionary<(string? Trip, int Station, int? Time), string> leaving = [];

    public PlannedPlatforms(List<PlatformUse> uses)
    {
        Uses = uses;
        foreach (var use in uses)
        {
            arriving.TryAdd((use.ArrivesAs, use.Station, use.From), use.Platform);
            leaving.TryAdd((use.LeavesAs, use.Station, use.Until), use.Platform);
        }
    }

    public List<PlatformUse> Uses { get; }

    /// <summary>Today's trains may find no platform, and are then left out.</summary>
    public static PlannedPlatforms Read(TableCursor row, Network network)
    {
        var uses = new List<PlatformUse>();
        string? Text(string column) => row.TextOrNull(row.Column(column));
        int? Time(string column) => Text(column) is null ? null : row.Time(row.Column(column));
        row.ForEachRow(() =>
        {
            if (Text("platform") is { } platform)
            {
                uses.Add(
                    new(
                        row.Station(row.Column("station"), network),
                        platform,
                        Time("from"),
                        Time("until"),
                        Text("arrives_as"),
                        Text("leaves_as"),
                        row.Days(row.Column("days"))
                    )
                );
            }
        });
        return new PlannedPlatforms(uses);
    }

    /// <summary>
    /// Null at a station whose platforms are not planned. A trip that runs on several days has that of its first.
    /// </summary>
    public string? Of(Trip trip, Call call) =>
        leaving.GetValueOrDefault((trip.Name, call.Station, call.Departure))
        ?? arriving.GetValueOrDefault((trip.Name, call.Station, call.Arrival));
}
