namespace RailGrid.Planners.Energy;

/// <summary>What happens as one run leaves.</summary>
/// <param name="Waiting">On the platform, before anyone boards.</param>
/// <param name="Need">The dwell that the crowd needs. The doors close at the longest dwell whatever the crowd.</param>
internal readonly record struct Leaving<T>(T Alighted, T Waiting, T Boarded, T Load, T Need, T Joules);

/// <summary>
/// The price of a joule, of a second of travel, and of a second waited after the last train: (44), with its nominal
/// values.
/// </summary>
internal sealed record Prices(double Joule, double Travel, double Left);

/// <summary>
/// The event-driven model of §2 over one window. Passengers are a fluid, counted by destination. One thread at a time.
/// </summary>
internal sealed class Simulation<T>
    where T : struct, IReal<T>
{
    private const double BlurSeconds = 400;
    private readonly Window window;
    private readonly Railway railway;
    private readonly Stage stage;
    private readonly Coefficients model;
    private readonly PlatformQueue<T>[] queues;
    private readonly Train[] trains;
    private readonly int[] workings;
    private readonly int[] events;
    private readonly List<(int Platform, T[] Group, T Count)> changing = [];

    public Simulation(Window window)
    {
        this.window = window;
        railway = window.Railway;
        stage = window.Stage;
        model = new Coefficients(window.Railway.Scenario.Settings);
        queues = [.. railway.Platforms.Select((_, platform) => new PlatformQueue<T>(railway, platform, stage, model))];
        workings =
        [
            .. window
                .Runs.Concat(window.UnderWay)
                .Select(run => run.Working)
                .Union(stage.Crowd.Riding.Select(riders => riders.Working))
                .Order(),
        ];
        trains = new Train[railway.Workings.Length];
        foreach (var working in workings)
            trains[working] = new Train(new T[railway.Scenario.Network.Stations.Length]);
        events =
        [
            .. window
                .Runs.SelectMany(run => new[] { run.Departure, run.Arrival })
                .Concat(window.UnderWay.Select(run => run.Arrival))
                .OrderBy(place => stage.Plan[place]),
        ];
        Plan = Array.ConvertAll(stage.Plan, T (number) => number);
        Leavings = new Leaving<T>[railway.Runs.Length];
    }

    /// <summary>To be changed before each <see cref="Run"/>.</summary>
    public T[] Plan { get; }

    /// <summary>
    /// Rounds off the corners where a train just fills, over this share of the passengers, and those of pulses. Only a
    /// search sets it; 0 is the model itself.
    /// </summary>
    public double Smoothing { get; set; }

    /// <summary>By run.</summary>
    public Leaving<T>[] Leavings { get; }

    public T Joules { get; private set; }

    /// <summary>Passenger seconds on each platform until its last train.</summary>
    public T Waiting { get; private set; }

    /// <summary>And after it, (43).</summary>
    public T LeftWaiting { get; private set; }

    public T Riding { get; private set; }

    public T Walking { get; private set; }

    /// <summary>
    /// What is left of the journeys that outlast an open-ended window. Without it, leaving people behind would look
    /// like a saving.
    /// </summary>
    public T Onward { get; private set; }

    /// <summary>(42).</summary>
    public T Travel { get; private set; }

    public double Delivered { get; private set; }

    public T Objective(Prices prices) => prices.Joule * Joules + prices.Travel * Travel + prices.Left * LeftWaiting;

    /// <param name="until">Stops short of this moment, for <see cref="Crowd"/>.</param>
    public Simulation<T> Run(int until = int.MaxValue)
    {
        Reset();
        SortEvents();
        foreach (var place in events)
        {
            if (Plan[place].Value >= until)
                break;
            var run = railway.Runs[place / 2];
            var train = trains[run.Working];
            Riding += train.Load * (Plan[place] - train.Clock);
            train.Clock = Plan[place];
            if (place == run.Departure)
                Depart(run, train);
            else
                Arrive(run, train);
        }
        Close(until);
        return this;
    }

    /// <summary>Those who are still travelling when the run ends.</summary>
    public Crowd Crowd() =>
        new(
            [.. queues.Select(queue => Crowds.Values(queue.ByDestination))],
            [
                .. workings
                    .Select(working => new Riders(
                        working,
                        Crowds.Values(trains[working].ByDestination),
                        trains[working].Alighted.Value
                    ))
                    .Where(riders => riders.Alighted > 0 || riders.ByDestination.Sum() > 0),
            ],
            [.. queues.SelectMany(queue => queue.StillWalking())]
        );

    private void Close(int until)
    {
        foreach (var (platform, queue) in queues.Index())
        {
            if (Math.Min(until, window.Resumes[platform]) is var end && queue.Clock.Value < end)
                LeftWaiting += queue.Advance(end, Plan);
            Walking += queue.WalkedIn;
            if (window.IsOpenEnded)
                Onward += queue.SecondsToGo();
        }
        foreach (var working in window.IsOpenEnded ? workings : [])
        {
            if (trains[working] is { Platform: >= 0 } train)
                Onward += railway.Ways.SecondsToGo(train.Platform, train.ByDestination);
        }
        Travel = Waiting + Riding + Walking + Onward;
    }

    private void Reset()
    {
        Joules = 0;
        Waiting = 0;
        LeftWaiting = 0;
        Riding = 0;
        Walking = 0;
        Onward = 0;
        Delivered = 0;
        foreach (var queue in queues)
            queue.Reset();
        foreach (var working in workings)
        {
            var train = trains[working];
            Array.Clear(train.ByDestination);
            train.Load = 0;
            train.Alighted = 0;
            train.Clock = stage.Start;
            train.Platform = -1;
        }
        foreach (var (working, counts, alighted) in stage.Crowd.Riding)
        {
            trains[working].Load = Crowds.Load(counts, trains[working].ByDestination);
            trains[working].Alighted = alighted;
        }
        foreach (var (platform, start, end, counts) in stage.Crowd.Walking)
        {
            var group = queues[platform].NewGroup();
            queues[platform].Expect(new(start, end, group, Crowds.Load(counts, group), Blur: 0));
        }
    }

    /// <summary>
    /// By insertion, since the order changes little from one plan to the next. Ties go by place, so a train arrives
    /// before it leaves.
    /// </summary>
    private void SortEvents()
    {
        for (var i = 1; i < events.Length; i++)
        {
            var place = events[i];
            var time = Plan[events[i]].Value;
            var at = i;
            for (
                ;
                at > 0
                    && Plan[events[at - 1]].Value is var before
                    && (before > time || (before == time && events[at - 1] > place));
                at--
            )
            {
                events[at] = events[at - 1];
            }
            events[at] = place;
        }
    }

    /// <summary>(16) to (22). If there is not room for all, every destination gets the same share.</summary>
    private void Depart(Run run, Train train)
    {
        var queue = queues[run.Platform];
        Waiting += queue.Advance(Plan[run.Departure], Plan);
        T waiting = queue.Count;
        T room = train.Load.Value < model.Capacity ? model.Capacity - train.Load : 0.0;
        var boarded = Lesser(waiting, room);
        var isFull = boarded.Value < waiting.Value;
        var share = isFull ? boarded / waiting : 1.0;
        T[] onPlatform = queue.ByDestination;
        T[] onBoard = train.ByDestination;
        for (var destination = 0; destination < onBoard.Length; destination++)
        {
            if (onPlatform[destination].IsNothing)
                continue;
            var boarding = isFull ? share * onPlatform[destination] : onPlatform[destination];
            onBoard[destination] += boarding;
            onPlatform[destination] = isFull ? onPlatform[destination] - boarding : 0.0;
        }
        queue.Count = isFull ? waiting - boarded : 0.0;
        train.Load = train.Load + boarded;

        var need = model.Exchange(train.Alighted, boarded, waiting);
        var joules = run.Stretch is { } stretch
            ? railway.Traction.Joules(stretch, Plan[run.Arrival] - Plan[run.Departure], train.Load)
            : 0.0;
        Leavings[run.Index] = new(train.Alighted, waiting, boarded, train.Load, Lesser(need, run.Dwell.Most), joules);
        Joules += joules;
    }

    private T Lesser(T a, T b)
    {
        var (lesser, greater) = a.Value <= b.Value ? (a, b) : (b, a);
        if (greater.Value - lesser.Value >= Smoothing * (a.Value + b.Value) || lesser.Value <= 0)
            return lesser;
        var band = Smoothing * (a + b);
        var within = band - (greater - lesser);
        return lesser - within * within / (4 * band);
    }

    /// <summary>(27) to (35), with the walks of (7) to (10).</summary>
    private void Arrive(Run run, Train train)
    {
        var station = railway.SectionOf(run).To;
        var fork = railway.Ways.Arriving(run.Platform);
        var onBoard = train.ByDestination;
        var alighted = onBoard[station];
        onBoard[station] = 0;
        Delivered = Delivered + alighted.Value;
        Walking = Walking + alighted * (model.GateWalk + model.ExitCrowding * alighted);
        for (var destination = 0; destination < onBoard.Length; destination++)
        {
            var count = onBoard[destination];
            var options = fork.To[destination];
            if (count.IsNothing || (options.Length == 1 && options[0] == run.Onward))
                continue;
            onBoard[destination] = 0;
            for (var option = 0; option < options.Length; option++)
            {
                var part =
                    options.Length == 1
                        ? count
                        : count * Splits.Share(Plan, railway.Splits.Of(run), fork, destination, option);
                if (options[option] == run.Onward)
                    onBoard[destination] = part;
                else
                    Change(options[option], destination, part);
            }
        }
        foreach (var (platform, group, count) in changing)
        {
            var alone = railway.Ways.Walk(run.Platform, platform);
            var walk = alone + model.ChangeCrowding * count;
            var first = Plan[run.Arrival] + walk;
            queues[platform]
                .Expect(
                    new(
                        first,
                        first + model.Spread + model.SpreadCrowding * count,
                        group,
                        count,
                        Math.Min(alone, BlurSeconds * Smoothing)
                    )
                );
            Walking = Walking + walk * count;
            alighted = alighted + count;
        }
        changing.Clear();
        train.Platform = run.Onward;
        (train.Load, train.Alighted) = run.Onward < 0 ? ((T)0.0, (T)0.0) : (train.Load - alighted, alighted);
    }

    private void Change(int platform, int destination, T count)
    {
        var at = 0;
        while (at < changing.Count && changing[at].Platform != platform)
            at++;
        if (at == changing.Count)
            changing.Add((platform, queues[platform].NewGroup(), 0));
        changing[at].Group[destination] = count;
        changing[at] = changing[at] with { Count = changing[at].Count + count };
    }

    private sealed record Train(T[] ByDestination)
    {
        public T Load { get; set; }

        public T Alighted { get; set; }

        /// <summary>Where it stands or last stood; -1 if nowhere.</summary>
        public int Platform { get; set; }

        /// <summary>Riding time is counted up to here, (37).</summary>
        public T Clock { get; set; }
    }
}
