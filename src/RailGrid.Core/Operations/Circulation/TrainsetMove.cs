namespace RailGrid.Core;

/// <summary>
/// A trainset leaving a station, or becoming ready there, as one number that sorts by time. A set that is ready at a
/// departure's very second sorts first, so it may work it. A station needs as many sets as it ever owes.
/// </summary>
internal readonly record struct TrainsetMove(int Key)
{
    /// <summary>What a key grows by in a second.</summary>
    public const int KeysPerSecond = 2;

    public int Time => Key >> 1;

    public bool IsDeparture => Departures == 1;

    /// <summary>1 or 0, for loops that count without branching.</summary>
    public int Departures => Key & 1;

    /// <summary>What it adds to the sets that the station owes: 1 or -1.</summary>
    public int Owed => 2 * Departures - 1;

    public static TrainsetMove Departure(int time) => new(KeysPerSecond * time + 1);

    public static TrainsetMove Ready(int time) => new(KeysPerSecond * time);
}
