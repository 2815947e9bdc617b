using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A trip that is to be timed.</summary>
/// <param name="Scheduled">Its stops as they are today, or at even headways. They fix the order of trains.</param>
/// <param name="Calls">The same, after what is known of the train's position.</param>
/// <param name="Train">Its name in the state files.</param>
/// <param name="Ready">It cannot start before this.</param>
internal sealed record Working(Trip Scheduled, Call[] Calls, string Train, string Trainset, int Ready = 0);

/// <summary>Which trips run in the period, and on which trainsets. Each trainset's trips are listed in order.</summary>
internal static class Workings
{
    /// <summary>Today's trips from <paramref name="since"/> to the period's end.</summary>
    public static Working[] FromTimetable(Scenario scenario, int since)
    {
        var stated = StatedTrain.Read(scenario).ToDictionary(train => train.Name);
        Trip[] trips =
        [
            .. scenario
                .Today()
                .Select(trip => trip with { Calls = trip.Stops(), Days = Days.All })
                .Where(trip =>
                    stated.ContainsKey(trip.Name)
                    || (trip.Calls[0].Departure < scenario.End && trip.Calls[^1].Arrival >= since)
                ),
        ];
        if (stated.Values.FirstOrDefault(train => !Array.Exists(trips, trip => trip.Name == train.Name)) is { } unknown)
        {
            throw new InputException(
                unknown.Where,
                $"train '{unknown.Name}' is not a trip of {Scenario.TimetableFile} on this day",
                "Name each train by its trip"
            );
        }
        return
        [
            .. OnFewestTrainsets(trips, scenario)
                .Select(working =>
                    stated.TryGetValue(working.Train, out var train)
                    && train.CallIn(working.Calls, scenario.Start) is var at
                        ? working with
                        {
                            Calls = train.Apply(working.Calls, at, scenario.Start),
                            Ready = at == 0 ? train.Arrival ?? 0 : 0,
                        }
                        : working
                ),
        ];
    }

    /// <summary>
    /// The paper's case: so many services a line, on the stated trains, all to end within the period.
    /// </summary>
    public static Working[] FromLines(Scenario scenario)
    {
        var stated = StatedTrain.Read(scenario);
        if (stated.Count > 0)
            return OnStatedTrains(scenario, stated);
        return
        [
            .. OnFewestTrainsets(
                [
                    .. scenario.Network.Patterns.SelectMany(pattern =>
                        EvenDepartures(scenario, pattern, underWay: 0)
                            .Select((departure, index) => Numbered(pattern, departure, index))
                    ),
                ],
                scenario
            ),
        ];
    }

    private static IEnumerable<Working> OnFewestTrainsets(Trip[] trips, Scenario scenario) =>
        Circulation
            .Fewest(trips, scenario.Get(ScenarioSettings.Turnaround))
            .Duties.SelectMany(
                (duty, set) => duty.Select(trip => new Working(trip, trip.Calls, trip.Name, $"{set + 1}"))
            );

    private static Working[] OnStatedTrains(Scenario scenario, List<StatedTrain> trains)
    {
        var start = scenario.Start;
        var turnaround = scenario.Get(ScenarioSettings.Turnaround);
        var patterns = scenario.Network.Patterns;
        var workings = new List<Working>();
        var begun = patterns.ToDictionary(pattern => pattern, _ => 0);
        var resting = new PriorityQueue<(string Train, Pattern Pattern, int Ready), (int Time, int Order)>();
        void Add(Pattern pattern, Working working)
        {
            workings.Add(working);
            begun[pattern]++;
            var next = patterns
                .Where(other => other.Line == pattern.Line && other.Calls[0].Station == pattern.Calls[^1].Station)
                .MinBy(other => other != pattern);
            if (next is not null)
                resting.Enqueue((working.Trainset, next, 0), (working.Calls[^1].Arrival + turnaround, workings.Count));
        }

        var placed = trains.ConvertAll(train =>
            train.Pattern is { } pattern
                ? (Train: train, Pattern: pattern, At: train.CallIn(pattern.Calls, start))
                : throw new InputException(
                    train.Where,
                    $"train '{train.Name}' has no line",
                    $"Fill in line and direction, or add {Scenario.TimetableFile}"
                )
        );
        foreach (
            var (order, (train, pattern, at)) in placed
                .OrderByDescending(place => place.At)
                .ThenBy(place => place.Train.Arrival)
                .Index()
        )
        {
            if (at == 0)
            {
                resting.Enqueue(
                    (train.Name, pattern, train.Arrival + turnaround ?? 0),
                    (train.Arrival + turnaround ?? 0, order - placed.Count)
                );
                continue;
            }
            var whole = Numbered(pattern, train.Arrival!.Value - pattern.Calls[at].Arrival, begun[pattern]);
            var trip = whole with { Calls = whole.Calls[(at - 1)..] };
            Add(pattern, new Working(trip, train.Apply(trip.Calls, 1, start), train.Name, train.Name));
        }

        var slots = patterns.ToDictionary(
            pattern => pattern,
            pattern => new Queue<int>(EvenDepartures(scenario, pattern, begun[pattern]))
        );
        while (resting.TryDequeue(out var next, out var free))
        {
            if (!slots[next.Pattern].TryDequeue(out var slot))
                continue;
            var trip = Numbered(next.Pattern, Math.Max(slot, free.Time), begun[next.Pattern]);
            if (trip.Calls[^1].Arrival <= scenario.End || scenario.Settings.Has(EnergySettings.Services))
                Add(next.Pattern, new Working(trip, trip.Calls, trip.Name, next.Train, next.Ready));
        }
        return [.. workings];
    }

    /// <summary>
    /// From the period's start until a trip that is a tenth slower than scheduled would just end in time.
    /// </summary>
    private static IEnumerable<int> EvenDepartures(Scenario scenario, Pattern pattern, int underWay)
    {
        var start = scenario.Start;
        var room = scenario.End - scenario.Start - pattern.Duration();
        var count =
            scenario.Get(EnergySettings.Services) - underWay
            ?? (room < 0 ? 0 : 1 + room / scenario.Get(EnergySettings.TypicalHeadway));
        if (count == 0 && underWay == 0)
        {
            throw new InputException(
                scenario.Settings.Where(ScenarioSettings.End),
                $"a trip of line '{pattern.Line}' takes {pattern.Duration()} s, which is longer than the period",
                $"Lengthen the period, or add {Scenario.TimetableFile}"
            );
        }
        var span = Math.Max(0, room - pattern.Duration() / 10);
        var lead = underWay > 0 || count == 1 ? 0.5 : 0;
        return Enumerable
            .Range(0, Math.Max(0, count))
            .Select(index => start + (int)(span * (index + lead) / (count - 1 + lead)));
    }

    private static Trip Numbered(Pattern pattern, int departure, int index) =>
        pattern.TripAt(departure) with
        {
            Name = $"{pattern.Line}-{pattern.Direction}-{index + 1}",
        };
}
