namespace RailGrid.Core;

/// <summary>The platforms of one station.</summary>
/// <param name="Sidings">How many trains may stand clear of them.</param>
internal sealed record StationPlatforms(int Station, string[] Names, int Sidings, Location Where)
{
    /// <summary>One that engineering works take out of use. Null if none is.</summary>
    public (string Platform, TimeRange Hours)? Outage { get; init; }

    public int Count => Names.Length;

    /// <summary>At any time.</summary>
    public int Usable => Count - (Outage is null ? 0 : 1);
}

/// <summary>The stations of <c>platforms.csv</c>. Any other has as many platforms as it needs.</summary>
internal sealed class Platforms
{
    /// <summary>More than any station has.</summary>
    private const int Most = 200;

    /// <summary>For passengers to get off before a train goes to a siding, or on after it has come from one.</summary>
    private const int LongestClearing = Clock.Minute;

    public static readonly TableShape Shape = new("platforms.csv", ["station", "platforms"], ["sidings"]);

    private readonly SortedDictionary<int, StationPlatforms> stations = [];

    /// <summary>Without the file.</summary>
    public Platforms(UsualPlatforms usual) => Usual = usual;

    /// <param name="sidingsAt">By station and its platforms, where the row leaves them blank.</param>
    public Platforms(TableCursor row, Network network, UsualPlatforms usual, Func<int, int, int> sidingsAt)
        : this(usual)
    {
        var station = row.Column("station");
        var sidings = row.Column("sidings");
        row.ForEachRow(() =>
        {
            var at = row.Station(station, network);
            if (stations.TryGetValue(at, out var twin))
                throw row.Invalid(station, $"is already on line {twin.Where.Line}", "Keep one row a station");
            var count = row.Whole(row.Column("platforms"), least: 1, Most);
            var clear = row.IsBlank(sidings) ? sidingsAt(at, count) : row.Whole(sidings);
            stations[at] = new StationPlatforms(at, usual.NamesAt(at, count), clear, row.Where);
        });
    }

    public UsualPlatforms Usual { get; }

    public IReadOnlyCollection<StationPlatforms> All => stations.Values;

    /// <summary>
    /// The seconds that a trainset is at a platform after it arrives and before it leaves, if it goes to a siding
    /// between.
    /// </summary>
    public static int Clearing(Fleet fleet) => Math.Min(LongestClearing, fleet.Turnaround / 2);

    public StationPlatforms? At(int station) => stations.GetValueOrDefault(station);

    public void TakeOut(StationPlatforms station, string platform, TimeRange hours) =>
        stations[station.Station] = station with { Outage = (platform, hours) };
}
