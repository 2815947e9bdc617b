using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Day;

/// <summary>
/// A terminus where trainsets may not spend the night. A set comes empty from its depot only when a departure finds
/// none, and goes back only when its berth is needed or the day is over, which makes the fewest empty runs.
/// </summary>
/// <param name="toDepot">Seconds of empty running, as is <paramref name="fromDepot"/>.</param>
internal sealed class Turnback(Terminus terminus, int berths, int toDepot, int fromDepot)
{
    /// <summary>By a number of sets: until when at least so many last stood here.</summary>
    private readonly int[] lastHeld = new int[berths + 1];
    private EmptyRuns kept = new();
    private EmptyRuns tried = new();

    public Terminus Terminus => terminus;

    /// <summary>With the edits being tried.</summary>
    public EmptyRuns Now => terminus.IsTouched ? tried : kept;

    public int EmptySeconds => Now.AtDepot.Count * toDepot + Now.LeavingDepot.Count * fromDepot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Try()
    {
        tried.Clear();
        Array.Fill(lastHeld, int.MinValue);
        var arrivals = terminus.Arrivals.Items;
        var departures = terminus.Departures.Items;
        var turnaround = terminus.Fleet.Turnaround;

        // The sets that stand here are those of the arrivals from the oldest up to the next.
        var oldest = 0;
        var next = 0;
        for (var departure = 0; departure <= departures.Length; departure++)
        {
            var time = departure < departures.Length ? departures[departure] : int.MaxValue;
            for (; next < arrivals.Length && arrivals[next] < time; next++)
            {
                if (next - oldest < berths)
                    continue;
                tried.Unberthed += arrivals[oldest] + turnaround > arrivals[next] ? 1 : 0;
                tried.AtDepot.Add(arrivals[oldest] + turnaround + toDepot);
                oldest++;
            }
            if (departure == departures.Length)
                break;

            for (var standing = 0; standing <= next - oldest; standing++)
                lastHeld[standing] = time;
            if (oldest < next && arrivals[oldest] + turnaround <= time)
                oldest++;
            else
                Fetch(time - turnaround);
        }
        for (; oldest < next; oldest++)
            tried.AtDepot.Add(arrivals[oldest] + turnaround + toDepot);
    }

    public void Keep() => (kept, tried) = (tried, kept);

    /// <summary>
    /// Brings a set from the depot, which takes a berth from its arrival on, beside those that stood here then.
    /// </summary>
    private void Fetch(int arrival)
    {
        tried.LeavingDepot.Add(arrival - fromDepot);
        tried.Unberthed += lastHeld[berths] > arrival ? 1 : 0;
        for (var standing = berths; standing > 0; standing--)
        {
            if (lastHeld[standing - 1] > arrival)
                lastHeld[standing] = lastHeld[standing - 1];
        }
    }

    /// <summary>A turnback's empty runs, by their times at its depot.</summary>
    internal sealed class EmptyRuns
    {
        public TimeList AtDepot { get; } = new();

        public TimeList LeavingDepot { get; } = new();

        /// <summary>Trains that find every berth taken by sets that are still turning.</summary>
        public int Unberthed { get; set; }

        public void Clear()
        {
            AtDepot.Clear();
            LeavingDepot.Clear();
            Unberthed = 0;
        }
    }
}
