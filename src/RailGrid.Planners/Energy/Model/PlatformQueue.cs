namespace RailGrid.Planners.Energy;

/// <summary>
/// The passengers at one platform, (13) to (15). They come from the street and in pulses from other trains. Rates are
/// constant between λ-change events, so all such events up to the next departure are taken in one go.
/// </summary>
internal sealed class PlatformQueue<T>(Railway railway, int platform, Stage stage, Coefficients model)
    where T : struct, IReal<T>
{
    private readonly int station = railway.Platforms[platform].Section.From;
    private readonly Inflow[] inflows = Array.FindAll(railway.Inflows.At[platform], inflow =>
        inflow.End > stage.Start && inflow.Start < stage.End
    );
    private readonly List<Pulse<T>> pulses = [];
    private readonly Stack<T[]> spare = new();
    private int next;

    public T[] ByDestination { get; } = new T[stage.Crowd.Waiting[platform].Length];

    public T Count { get; set; }

    /// <summary>The moment that the counts are for.</summary>
    public T Clock { get; private set; }

    /// <summary>Passenger seconds from the street to the platform, (5).</summary>
    public T WalkedIn { get; private set; }

    public void Reset()
    {
        foreach (var pulse in pulses)
            spare.Push(pulse.ByDestination);
        pulses.Clear();
        Count = Crowds.Load(stage.Crowd.Waiting[platform], ByDestination);
        Clock = stage.Start;
        next = 0;
        WalkedIn = 0;
    }

    /// <summary>An empty list by destination, for <see cref="Expect"/>.</summary>
    public T[] NewGroup()
    {
        if (!spare.TryPop(out var group))
            return new T[ByDestination.Length];
        Array.Clear(group);
        return group;
    }

    public void Expect(Pulse<T> pulse) => pulses.Add(pulse);

    /// <summary>Moves on to <paramref name="time"/>, and returns the seconds that were waited meanwhile.</summary>
    public T Advance(T time, T[] plan)
    {
        var waited = Count * (time - Clock);
        for (; next < inflows.Length && inflows[next].Start < time.Value; next++)
        {
            var inflow = inflows[next];
            var end = Math.Min(inflows[next].End, stage.End);
            T from = inflow.Start > Clock.Value ? inflow.Start : Clock;
            T until = end <= time.Value ? end : time;
            T seconds = until - from;
            T rate = 0;
            foreach (var (destination, atStation, option) in inflow.Entries)
            {
                var here =
                    option < 0
                        ? atStation
                        : atStation
                            * Splits.Share(
                                plan,
                                railway.Splits.Of(station, inflow.Start),
                                railway.Ways.Entering(station),
                                destination,
                                option
                            );
                ByDestination[destination] += here * seconds;
                rate += here;
            }
            var count = rate * seconds;
            Count = Count + count;
            waited = waited + count * (time - (from + until) * 0.5);
            WalkedIn += count * (model.GateWalk + model.EntryCrowding * rate);
            if (end > time.Value)
                break;
        }
        for (var index = pulses.Count - 1; index >= 0; index--)
        {
            var pulse = pulses[index];
            var group = pulses[index].ByDestination;
            if (pulse.Start.Value - pulse.Blur >= time.Value)
                continue;
            T before = pulse.Come(Clock);
            T share = pulse.Come(time) - before;
            for (var destination = 0; destination < group.Length; destination++)
                ByDestination[destination] += share * group[destination];
            Count += share * pulse.Count;
            waited += pulse.Count * (pulse.Waited(time) - pulse.Waited(Clock) - before * (time - Clock));
            if (pulse.End.Value + pulse.Blur > time.Value)
                continue;
            spare.Push(group);
            pulses.RemoveAt(index);
        }
        Clock = time;
        return waited;
    }

    /// <summary>The rest of the journeys of those who wait here or are on their way here.</summary>
    public T SecondsToGo()
    {
        var seconds = railway.Ways.SecondsToGo(platform, ByDestination);
        foreach (var pulse in pulses)
            seconds += railway.Ways.SecondsToGo(platform, pulse.ByDestination) * (1 - pulse.Come(Clock));
        return seconds;
    }

    public IEnumerable<Walkers> StillWalking() =>
        from pulse in pulses
        let share = 1 - pulse.Come(Clock).Value
        select new Walkers(
            platform,
            Math.Max(pulse.Start.Value, Clock.Value),
            pulse.End.Value,
            Array.ConvertAll(pulse.ByDestination, count => share * count.Value)
        );
}
