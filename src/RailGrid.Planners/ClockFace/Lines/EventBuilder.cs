using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// One train of a cycle. Its events are its first departure, and then each arrival and departure in turn.
/// </summary>
/// <param name="Number">From 0.</param>
internal sealed record CycleTrain(PeriodicService Service, int Number, int FirstEvent)
{
    public Pattern Pattern => Service.Pattern;

    public int LastCall => Pattern.Calls.Length - 1;

    public int Departure(int call) => FirstEvent + 2 * call;

    public int Arrival(int call) => FirstEvent + 2 * call - 1;

    public override string ToString() => $"{LineWay.Of(Pattern)}{(Service.Trains > 1 ? $" no. {Number + 1}" : "")}";
}

/// <summary>
/// Gathers a scenario's events and activities, and turns seconds into steps without rounding any running time. Trains
/// leave and are held by whole steps, so each event is always the same few seconds past one: its remainder.
/// </summary>
internal sealed class EventBuilder
{
    private readonly List<PeriodicEvent> events = [];
    private readonly List<int> remainders = [];
    private readonly List<PeriodicActivity> activities = [];
    private readonly Dictionary<int, (string Words, Location Where)> reasons = [];
    private readonly HashSet<PeriodicActivity> limits = [];

    public EventBuilder(Cycle cycle)
    {
        Cycle = cycle;
        foreach (var service in cycle.Services)
        {
            for (var number = 0; number < service.Trains; number++)
                AddTrain(new CycleTrain(service, number, events.Count));
        }
        RequireRoom(events.Count, EventNetwork.MostEvents, "arrivals and departures");
    }

    public Cycle Cycle { get; }

    public List<CycleTrain> Trains { get; } = [];

    public IReadOnlyList<PeriodicEvent> Events => events;

    /// <summary>Into the cycle.</summary>
    public int Seconds(int @event, int steps) => steps * Cycle.Step + remainders[@event];

    /// <summary>What an activity of some steps lasts.</summary>
    public int Seconds(PeriodicActivity activity, int steps) => Seconds(activity.To, steps) - remainders[activity.From];

    public (string Words, Location Where) Describe(int activity) => reasons[activity];

    /// <summary>Adds one that must last from some seconds to some more, unless it is there already.</summary>
    public void Limit(ActivityKind kind, int from, int to, TimeRange seconds, string words, Location where)
    {
        var activity = new PeriodicActivity(
            kind,
            from,
            to,
            StepsFrom(from, to, seconds.From),
            StepsWithin(from, to, seconds.To)
        );
        if (limits.Add(activity))
            reasons[Add(activity)] = (words, where);
    }

    /// <summary>Adds one that may last as long as it must. Returns its number.</summary>
    public int Free(ActivityKind kind, int from, int to, int leastSeconds) =>
        InSteps(kind, from, to, StepsFrom(from, to, leastSeconds));

    public int InSteps(ActivityKind kind, int from, int to, int least) =>
        Add(new(kind, from, to, least, least + Cycle.Steps - 1));

    /// <param name="changePenalty">In seconds. It takes a step at least, so that no ring of changes is free.</param>
    public EventNetwork Finish(double changePenalty) =>
        new(Cycle.Steps, Math.Max(1, (int)Math.Round(changePenalty / Cycle.Step)), [.. events], [.. activities]);

    private static void RequireRoom(int count, int most, string things)
    {
        if (count > most)
        {
            throw new InputException(
                new(Settings.File),
                $"a period has more than {most:N0} {things}",
                $"Plan fewer lines, or give them {ClockFaceSettings.Trains.Named} with a common divisor"
            );
        }
    }

    private int Add(PeriodicActivity activity)
    {
        activities.Add(activity);
        RequireRoom(activities.Count, EventNetwork.MostActivities, "runs, changes and headways");
        return activities.Count - 1;
    }

    private int StepsFrom(int from, int to, int seconds) => StepsWithin(from, to, seconds + Cycle.Step - 1);

    private int StepsWithin(int from, int to, int seconds) =>
        (int)Math.Floor((double)(seconds - remainders[to] + remainders[from]) / Cycle.Step);

    private void AddTrain(CycleTrain train)
    {
        Trains.Add(train);
        var named = new PeriodicTrain(LineWay.Of(train.Pattern), train.Number + 1);
        void AddEvent(int station, bool isDeparture, int seconds)
        {
            events.Add(new PeriodicEvent(station, isDeparture, named));
            remainders.Add(seconds % Cycle.Step);
        }

        foreach (var (index, call) in train.Pattern.Calls.Index())
        {
            if (index > 0)
                AddEvent(call.Station, isDeparture: false, call.Arrival);
            if (index < train.LastCall)
                AddEvent(call.Station, isDeparture: true, call.Departure);
        }
    }
}
