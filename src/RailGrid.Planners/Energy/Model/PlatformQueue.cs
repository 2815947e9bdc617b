namespace RailGrid.Planners.Energy;

/// <summary>
/// The passengers at one platform, (13) to (15). They come from the street and in pulses from other trains. Rates are constant between
/// λ-change events, so all such events up to the next departure are taken in one go.
/// </summary>
internal sealed class PlatformQueue<T>(Railway railway, int platform, Stage stage, Coefficients model) where T : struct, IReal<T>
{
    private readonly int station = railway.Platforms[platform].Section.From;
    private readonly Inflow[] inflows = Array.FindAll(railway.Inflows.At[platform], inflow => inflow.End > stage.Start && inflow.Start < stage.End);
    private readonly List<Pulse> pulses = [];
    private readonly Stack<T[]> spare = new();
    private int next;

    private readonly record struct Pulse(T Start, T End, T[] ByDestination, T Count);

    public T[] ByDestination { get; } = new T[stage.Crowd.Waiting[platform].Length];

    public T Count { get; set; }

    /// <summary>The moment that the counts are for.</summary>
    public T Clock { get; private set; }

    /// <summary>From the street, so far.</summary>
    public double Entered { get; private set; }

    /// <summary>Their walk to the platform, (5).</summary>
    public T WalkedIn { get; private set; }

    public void Reset()
    {
        foreach (var pulse in pulses) spare.Push(pulse.ByDestination);
        pulses.Clear();
        (Count, Clock, next, Entered, WalkedIn) = (Crowds.Load(stage.Crowd.Waiting[platform], ByDestination), stage.Start, 0, 0, 0);
    }

    /// <summary>An empty list by destination, for <see cref="Expect"/>.</summary>
    public T[] NewGroup()
    {
        if (!spare.TryPop(out var group)) return new T[ByDestination.Length];
        Array.Clear(group);
        return group;
    }

    /// <summary>The pulse of (11) and (12).</summary>
    public void Expect(T start, T end, T[] group, T count) => pulses.Add(new Pulse(start, end, group, count));

    /// <summary>Moves on to <paramref name="time"/>, and returns the seconds that were waited meanwhile.</summary>
    public T Advance(T time, T[] plan)
    {
        var waited = Count * (time - Clock);
        for (; next < inflows.Length && inflows[next].Start < time.Value; next++)
        {
            var (inflow, end) = (inflows[next], Math.Min(inflows[next].End, stage.End));
            T from = Later(inflow.Start, Clock), until = end <= time.Value ? end : time, seconds = until - from, rate = 0;
            foreach (var (destination, atStation, option) in inflow.Entries)
            {
                var here = option < 0 ? atStation : atStation * Splits.Share(plan, railway.Splits.Of(station, inflow.Start), railway.Ways.Entering(station), destination, option);
                ByDestination[destination] += here * seconds;
                rate += here;
            }
            var count = rate * seconds;
            waited += Join(count, from, until, time);
            (Entered, WalkedIn) = (Entered + count.Value, WalkedIn + count * (model.GateWalk + model.EntryCrowding * rate));
            if (end > time.Value) break;
        }
        for (var index = pulses.Count - 1; index >= 0; index--)
        {
            var (start, end, group, count) = pulses[index];
            if (start.Value >= time.Value) continue;
            T from = Later(start, Clock), until = end.Value <= time.Value ? end : time, share = (until - from) / (end - start);
            for (var destination = 0; destination < group.Length; destination++) ByDestination[destination] += share * group[destination];
            waited += Join(share * count, from, until, time);
            if (end.Value > time.Value) continue;
            spare.Push(group);
            pulses.RemoveAt(index);
        }
        Clock = time;
        return waited;
    }

    public IEnumerable<Walkers> StillWalking() =>
        from pulse in pulses
        let start = Math.Max(pulse.Start.Value, Clock.Value)
        let share = (pulse.End.Value - start) / (pulse.End.Value - pulse.Start.Value)
        select new Walkers(platform, start, pulse.End.Value, Array.ConvertAll(pulse.ByDestination, count => share * count.Value));

    private static T Later(T a, T b) => a.Value > b.Value ? a : b;

    private T Join(T count, T from, T until, T now)
    {
        Count += count;
        return count * (now - (from + until) * 0.5);
    }
}
