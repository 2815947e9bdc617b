namespace RailGrid.Core;

/// <summary>
/// The size of the least <see cref="Circulation"/> without its duties, allocating nothing. One a thread.
/// </summary>
internal sealed class FleetCounter(Pattern[] patterns, int turnaround)
{
    private readonly TrainsetUse[] uses = Array.ConvertAll(patterns, pattern => TrainsetUse.Of(pattern, turnaround));
    private long[] keys = [];

    public int Count(ReadOnlySpan<Departure> trips)
    {
        if (keys.Length < 2 * trips.Length)
            keys = new long[4 * trips.Length];
        var moves = keys.AsSpan(0, 2 * trips.Length);
        for (var index = 0; index < trips.Length; index++)
        {
            var (pattern, time) = trips[index];
            var use = uses[pattern];
            moves[2 * index] = MoveAtStation.Of(use.From, TrainsetMove.Departure(time)).Key;
            moves[2 * index + 1] = MoveAtStation.Of(use.To, use.ReadyAfter(time)).Key;
        }
        moves.Sort();

        var fleet = 0;
        var spare = 0;
        var station = -1;
        foreach (var key in moves)
        {
            var next = new MoveAtStation(key);
            if (next.Station != station)
            {
                station = next.Station;
                spare = 0;
            }
            if (!next.Move.IsDeparture)
                spare++;
            else if (spare > 0)
                spare--;
            else
                fleet++;
        }
        return fleet;
    }

    /// <summary>
    /// One number that sorts by station, then by move. A move before 00:00 is negative, hence the offset.
    /// </summary>
    private readonly record struct MoveAtStation(long Key)
    {
        public int Station => (int)(Key >> 32);

        public TrainsetMove Move => new((int)((uint)Key + (long)int.MinValue));

        public static MoveAtStation Of(int station, TrainsetMove move) =>
            new(((long)station << 32) + move.Key - int.MinValue);
    }
}
