namespace RailGrid.Core;

/// <summary>
/// Where a train may pass one that stands: the stations of <c>passing_places.csv</c>, and those that
/// <c>stations.csv</c> marks for overtaking.
/// </summary>
internal sealed class PassingPlaces
{
    public static readonly TableShape Shape = new("passing_places.csv", ["station"], ["opposite_only"]);

    private readonly Network network;

    /// <summary>By station: only opposite trains on a single track may use its loop.</summary>
    private readonly Dictionary<int, bool> listed = [];

    /// <summary>Without the file.</summary>
    public PassingPlaces(Network network) => this.network = network;

    public PassingPlaces(TableCursor row, Network network)
        : this(network)
    {
        AreListed = true;
        var station = row.Column("station");
        row.ForEachRow(() =>
        {
            if (!listed.TryAdd(row.Station(station, network), row.Flag(row.Column("opposite_only"), blank: false)))
                throw row.Invalid(station, "is there twice", "Keep one row a station");
        });
    }

    /// <summary>The file is there, so trains pass nowhere else.</summary>
    public bool AreListed { get; }

    /// <summary>For a train that goes the same way.</summary>
    public bool HasPassingTrack(int station) =>
        network.Stations[station].Overtaking || !listed.GetValueOrDefault(station, true);

    /// <summary>For any train.</summary>
    public bool HasLoop(int station) => network.Stations[station].Overtaking || listed.ContainsKey(station);
}
