using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Which trips run, and on which trainsets, in a scenario without a timetable. This is the paper's case: so many trips
/// a line, on the stated trains or as many as it takes, all to end within the period.
/// </summary>
internal sealed class EvenWorkings(Scenario scenario)
{
    private readonly int turnaround = scenario.Get(ScenarioSettings.Turnaround);
    private readonly Pattern[] patterns = scenario.Network.Patterns;
    private readonly Dictionary<Pattern, int> tripsBegun = [];
    private readonly List<Working> workings = [];

    /// <summary>
    /// By when each is free. Ties go to the stated trains, then to the one whose trip was added first.
    /// </summary>
    private readonly PriorityQueue<RestingTrainset, (int Free, int Rank)> resting = new();

    public static Working[] Of(Scenario scenario)
    {
        var stated = StatedTrain.Read(scenario);
        var even = new EvenWorkings(scenario);
        return stated.Count > 0 ? even.OnStatedTrains(stated) : even.OnFewestTrainsets();
    }

    private static Trip Numbered(Pattern pattern, int departure, int index) =>
        pattern.TripAt(departure) with
        {
            Name = $"{pattern.Line}-{pattern.Direction}-{index + 1}",
        };

    private Working[] OnFewestTrainsets()
    {
        var trips = new List<Trip>();
        foreach (var pattern in patterns)
        {
            foreach (var (index, departure) in EvenDepartures(pattern, underWay: 0).Index())
                trips.Add(Numbered(pattern, departure, index));
        }
        return [.. Working.OnFewestTrainsets(trips, scenario)];
    }

    /// <summary>Each trainset, as it comes free, takes its line's next departure, late if it must.</summary>
    private Working[] OnStatedTrains(List<StatedTrain> trains)
    {
        Place(trains);
        var departures = patterns.ToDictionary(
            pattern => pattern,
            pattern => new Queue<int>(EvenDepartures(pattern, tripsBegun.GetValueOrDefault(pattern)))
        );
        while (resting.TryDequeue(out var trainset, out var priority))
        {
            var pattern = trainset.Next;
            if (!departures[pattern].TryDequeue(out var departure))
                continue;
            var trip = NextTrip(pattern, Math.Max(departure, priority.Free));
            if (trip.Calls[^1].Arrival <= scenario.End || scenario.Settings.Has(EnergySettings.Services))
                Add(pattern, new Working(trip, trip.Calls, trip.Name, trainset.Name, trainset.Ready));
        }
        return [.. workings];
    }

    /// <summary>The train that is furthest along its line gets the lowest number.</summary>
    private void Place(List<StatedTrain> trains)
    {
        var positions = trains.ConvertAll(train =>
            (Train: train, At: train.CallIn(train.RequirePattern().Calls, scenario.Start))
        );
        var frontFirst = positions
            .OrderByDescending(position => position.At)
            .ThenBy(position => position.Train.Arrival);
        foreach (var (order, (train, at)) in frontFirst.Index())
        {
            if (at == 0)
            {
                var ready = (train.Arrival + turnaround) ?? 0;
                resting.Enqueue(new RestingTrainset(train.Name, train.Pattern!, ready), (ready, order - trains.Count));
            }
            else
            {
                AddUnderWay(train, at);
            }
        }
    }

    /// <summary>Nothing is known of the train before its present run, so its trip starts with that.</summary>
    private void AddUnderWay(StatedTrain train, int at)
    {
        var pattern = train.Pattern!;
        var whole = NextTrip(pattern, departure: train.Arrival!.Value - pattern.Calls[at].Arrival);
        var trip = whole with { Calls = whole.Calls[(at - 1)..] };
        var calls = train.Apply(trip.Calls, at: 1, scenario.Start);
        Add(pattern, new Working(trip, calls, Train: train.Name, Trainset: train.Name));
    }

    private Trip NextTrip(Pattern pattern, int departure) =>
        Numbered(pattern, departure, tripsBegun.GetValueOrDefault(pattern));

    private void Add(Pattern pattern, Working working)
    {
        workings.Add(working);
        tripsBegun[pattern] = tripsBegun.GetValueOrDefault(pattern) + 1;

        // The trainset stays on its line: round again on a loop, or else back the other way.
        var terminus = pattern.Calls[^1].Station;
        var onward = patterns.Where(other => other.Line == pattern.Line && other.Calls[0].Station == terminus).ToList();
        if (onward.Count == 0)
            return;
        var next = onward.Contains(pattern) ? pattern : onward[0];
        var free = working.EndsAt + turnaround;
        resting.Enqueue(new RestingTrainset(working.Trainset, next, Ready: 0), (free, workings.Count));
    }

    /// <summary>
    /// From the period's start until a trip that is a tenth slower than scheduled would just end in time.
    /// </summary>
    private IEnumerable<int> EvenDepartures(Pattern pattern, int underWay)
    {
        var start = scenario.Start;
        var room = scenario.End - start - pattern.Duration();
        var fitting = room < 0 ? 0 : 1 + room / scenario.Get(EnergySettings.TypicalHeadway);
        var count = (scenario.Get(EnergySettings.Services) - underWay) ?? fitting;
        if (count == 0 && underWay == 0)
        {
            throw new InputException(
                scenario.Settings.Where(ScenarioSettings.End),
                $"a trip of line '{pattern.Line}' takes {pattern.Duration()} s, which is longer than the period",
                $"Lengthen the period, or add {Scenario.TimetableFile}"
            );
        }

        // A first trip that follows trains under way waits half a headway. So does a lone one, or the headway would
        // be undefined.
        var lead = underWay > 0 || count == 1 ? 0.5 : 0;
        var span = Math.Max(0, room - pattern.Duration() / 10);
        int Departure(int index) => start + (int)(span * (index + lead) / (count - 1 + lead));
        return Enumerable.Range(0, Math.Max(0, count)).Select(Departure);
    }

    /// <param name="Ready">As stated. It is 0 after a trip of the plan, whose turnaround is a constraint.</param>
    private sealed record RestingTrainset(string Name, Pattern Next, int Ready);
}
