namespace RailGrid.Planners.Energy;

/// <summary>
/// The passengers at one platform, (13) to (15). They come from the street and in pulses from other trains. Rates are
/// constant between λ-change events, so all such events up to the next departure are taken in one go.
/// </summary>
internal sealed class PlatformQueue<T>(Railway railway, int platform, Stage stage, PassengerCoefficients model)
    where T : struct, IReal<T>
{
    private readonly int station = railway.Platforms[platform].Section.From;
    private readonly Inflow[] inflows = Array.FindAll(railway.Inflows.At[platform], inflow =>
        inflow.End > stage.Start && inflow.Start < stage.End
    );
    private readonly List<Pulse<T>> pulses = [];

    /// <summary>The arrays of pulses that are over, kept so that a simulation allocates nothing once warm.</summary>
    private readonly Stack<T[]> spareGroups = new();
    private int nextInflow;

    public T[] ByDestination { get; } = new T[stage.Crowd.Waiting[platform].Length];

    public T Count { get; private set; }

    /// <summary>The moment that the counts are for.</summary>
    public T Clock { get; private set; }

    /// <summary>Passenger seconds from the street to the platform, (5).</summary>
    public T WalkedIn { get; private set; }

    public void Reset()
    {
        foreach (var pulse in pulses)
            spareGroups.Push(pulse.ByDestination);
        pulses.Clear();
        Count = Crowd.Load(stage.Crowd.Waiting[platform], ByDestination);
        Clock = stage.Start;
        nextInflow = 0;
        WalkedIn = 0;
    }

    /// <summary>An empty list by destination, for <see cref="Expect"/>.</summary>
    public T[] NewGroup()
    {
        if (!spareGroups.TryPop(out var group))
            return new T[ByDestination.Length];
        Array.Clear(group);
        return group;
    }

    public void Expect(Pulse<T> pulse) => pulses.Add(pulse);

    /// <summary>Moves on to <paramref name="time"/>, and returns the seconds that were waited meanwhile.</summary>
    public T Advance(T time, T[] plan)
    {
        var waited = Count * (time - Clock);
        waited = AdmitFromStreet(time, plan, waited);
        waited = AdmitFromTrains(time, waited);
        Clock = time;
        return waited;
    }

    /// <summary>Moves passengers onto a train. If some must stay, every destination gets the same share.</summary>
    public void Board(T boarded, T[] onBoard)
    {
        var onPlatform = ByDestination;
        var isFull = boarded.Value < Count.Value;
        var share = isFull ? boarded / Count : 1.0;
        for (var destination = 0; destination < onBoard.Length; destination++)
        {
            var waiting = onPlatform[destination];
            if (waiting.IsNothing)
                continue;
            var boarding = isFull ? share * waiting : waiting;
            onBoard[destination] += boarding;
            onPlatform[destination] = isFull ? waiting - boarding : 0.0;
        }
        Count = isFull ? Count - boarded : 0.0;
    }

    /// <summary>The rest of the journeys of those who wait here or are on their way here.</summary>
    public T SecondsToGo()
    {
        var seconds = railway.Ways.SecondsToGo(platform, ByDestination);
        foreach (var pulse in pulses)
            seconds += railway.Ways.SecondsToGo(platform, pulse.ByDestination) * (1 - pulse.ShareArrived(Clock));
        return seconds;
    }

    public IEnumerable<Walkers> StillWalking()
    {
        foreach (var pulse in pulses)
        {
            var share = 1 - pulse.ShareArrived(Clock).Value;
            var counts = Array.ConvertAll(pulse.ByDestination, count => share * count.Value);
            yield return new Walkers(platform, Math.Max(pulse.Start.Value, Clock.Value), pulse.End.Value, counts);
        }
    }

    /// <returns><paramref name="waited"/>, and what the newcomers wait until <paramref name="time"/>.</returns>
    private T AdmitFromStreet(T time, T[] plan, T waited)
    {
        while (nextInflow < inflows.Length && inflows[nextInflow].Start < time.Value)
        {
            var inflow = inflows[nextInflow];
            var end = Math.Min(inflow.End, stage.End);
            T from = inflow.Start > Clock.Value ? inflow.Start : Clock;
            T until = end <= time.Value ? end : time;
            T seconds = until - from;
            T rate = 0;
            foreach (var (destination, atStation, option) in inflow.Entries)
            {
                T here = atStation;
                if (option != EntryRate.OnlyOption)
                    here *= railway.Splits.Entering(station, inflow.Start).Share(plan, destination, option);
                ByDestination[destination] += here * seconds;
                rate += here;
            }

            var count = rate * seconds;
            Count += count;
            var meanEntry = (from + until) * 0.5;
            waited += count * (time - meanEntry);
            WalkedIn += count * (model.GateWalk + model.EntryCrowding * rate);

            // An inflow that outlasts this departure goes on for the next.
            if (end > time.Value)
                break;
            nextInflow++;
        }
        return waited;
    }

    /// <inheritdoc cref="AdmitFromStreet"/>
    private T AdmitFromTrains(T time, T waited)
    {
        // Backwards, since pulses that are over are removed on the way.
        for (var index = pulses.Count - 1; index >= 0; index--)
        {
            var pulse = pulses[index];
            if (!pulse.HasBegun(time))
                continue;
            var group = pulse.ByDestination;
            var shareBefore = pulse.ShareArrived(Clock);
            var share = pulse.ShareArrived(time) - shareBefore;
            for (var destination = 0; destination < group.Length; destination++)
                ByDestination[destination] += share * group[destination];
            Count += share * pulse.Count;

            // Those who had come before were in the queue already, and their wait is counted with it.
            var meanWait = pulse.MeanWait(time) - pulse.MeanWait(Clock) - shareBefore * (time - Clock);
            waited += pulse.Count * meanWait;
            if (pulse.IsOver(time))
            {
                spareGroups.Push(group);
                pulses.RemoveAt(index);
            }
        }
        return waited;
    }
}
