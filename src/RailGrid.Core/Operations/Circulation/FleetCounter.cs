namespace RailGrid.Core;

/// <summary>
/// The size of the fleet without its duties, allocating nothing: each terminus needs as many sets as it ever owes. One
/// a thread.
/// </summary>
internal sealed class FleetCounter(Pattern[] patterns, int turnaround)
{
    private const int TimeBits = 24;
    private const int Midnight = 1 << 21;
    private long[] events = [];

    public int Count(ReadOnlySpan<Departure> trips)
    {
        if (events.Length < 2 * trips.Length)
            events = new long[4 * trips.Length];
        var used = events.AsSpan(0, 2 * trips.Length);
        for (var i = 0; i < trips.Length; i++)
        {
            // By station, then time; a set that is ready at a departure's very second may work it.
            var calls = patterns[trips[i].Pattern].Calls;
            used[2 * i] = ((long)calls[0].Station << TimeBits) + 2 * (Midnight + trips[i].Time) + 1;
            used[2 * i + 1] =
                ((long)calls[^1].Station << TimeBits) + 2 * (Midnight + trips[i].Time + calls[^1].Arrival + turnaround);
        }
        used.Sort();
        var fleet = 0;
        var spare = 0;
        var station = -1L;
        foreach (var key in used)
        {
            if (key >> TimeBits != station)
            {
                station = key >> TimeBits;
                spare = 0;
            }
            if ((key & 1) == 0)
                spare++;
            else if (spare > 0)
                spare--;
            else
                fleet++;
        }
        return fleet;
    }
}
