using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Steps of the grid since the start of the day's first period, both ends included.</summary>
internal readonly record struct Window(int First, int Last)
{
    public bool Holds(int step) => First <= step && step <= Last;

    public bool IsEmpty() => Last < First;

    public Window Within(Window other) => new(Math.Max(First, other.First), Math.Min(Last, other.Last));

    public static Window Around(int step, int reach) => new(step - reach, step + reach);
}

/// <summary>
/// A train as the search sees it. It has one number for each leg, from a stop to the next: the step at which it would
/// have left its origin to run that leg with no extra dwell before. So the numbers never fall, and their rise is its
/// extra dwell. A timetable is these numbers for all the trains of a corridor, in one array.
/// </summary>
internal sealed class TrainPath
{
    /// <summary>In place of each number of a cancelled train. So early that it is in nobody's way.</summary>
    public const int Cancelled = -100_000_000;
    private readonly Periods periods;
    private readonly int step;

    public TrainPath(Scenario scenario, Periods periods, PlannedTrain train, int firstLeg)
    {
        Train = train;
        FirstLeg = firstLeg;
        this.periods = periods;
        step = scenario.Get(WeekSettings.Step);
        var way = train.Way;
        var accelerate = scenario.Get(WeekSettings.Accelerate);
        var brake = scenario.Get(WeekSettings.Brake);
        Calls = new Call[way.Length];
        LegFrom = new int[way.Length - 1];
        Calls[0] = new Call(way[0].Station, 0, 0);
        LegFrom[0] = firstLeg;
        for (var i = 1; i < way.Length; i++)
        {
            var arrival =
                Calls[i - 1].Departure + way[i].Run + (way[i - 1].Stops ? accelerate : 0) + (way[i].Stops ? brake : 0);
            Calls[i] = new Call(way[i].Station, arrival, arrival + way[i].MinDwell, way[i].Stops);
            if (i < LegFrom.Length)
                LegFrom[i] = LegFrom[i - 1] + (way[i].Stops ? 1 : 0);
        }
        Slack =
        [
            .. way.SkipLast(1).Where(point => point.Stops).Select(point => (point.MaxDwell - point.MinDwell) / step),
        ];
        LastLeg = LegFrom[^1];
        TotalSlack = Slack.Sum();

        var length = periods.Length / step;
        var day = new Window(0, (periods.End - periods.Start - 1) / step);
        Window Period(int index) => new(index * length, (index + 1) * length - 1);
        Own = Period(train.Period ?? 0);
        Windows = train.Period is { } own
            ?
            [
                .. new[] { Own, Period(own - 1).Within(day), Period(own + 1).Within(day) }.Where(window =>
                    !window.IsEmpty()
                ),
            ]
            : [Own];
        Any = new Window(Windows.Min(window => window.First), Windows.Max(window => window.Last));
    }

    public PlannedTrain Train { get; }

    /// <summary>Of a run that leaves at time 0 and dwells the least.</summary>
    public Call[] Calls { get; }

    /// <summary>The leg on which it leaves each call, as an index into a timetable.</summary>
    public int[] LegFrom { get; }

    public int FirstLeg { get; }

    public int LastLeg { get; }

    /// <summary>The steps of extra dwell allowed before each of its legs.</summary>
    public int[] Slack { get; }

    public int TotalSlack { get; }

    public Window Own { get; }

    /// <summary>Its own period, then the adjacent ones to which it may shift.</summary>
    public Window[] Windows { get; }

    /// <summary>OR: all of <see cref="Windows"/>.</summary>
    public Window Any { get; }

    public bool Runs(int[] times) => times[FirstLeg] != Cancelled;

    public bool IsShifted(int[] times) => Runs(times) && !Own.Holds(times[FirstLeg]);

    public int ExtraDwell(int[] times) => times[LastLeg] - times[FirstLeg];

    public Span<int> Of(int[] times) => times.AsSpan(FirstLeg, Slack.Length);

    public int Clock(int at) => periods.Start + at * step;

    public IEnumerable<Trip> Trips(int[] times) =>
        !Runs(times)
            ? []
            : Train.Trips.Select(
                (name, run) =>
                    new Trip(
                        name,
                        Train.Line.Line,
                        Train.Line.Direction,
                        [
                            .. Calls.Select(
                                (call, i) =>
                                    call with
                                    {
                                        Arrival =
                                            call.Arrival
                                            + Clock(times[LegFrom[Math.Max(0, i - 1)]])
                                            + run * periods.Length,
                                        Departure =
                                            call.Departure
                                            + Clock(times[LegFrom[Math.Min(i, LegFrom.Length - 1)]])
                                            + run * periods.Length,
                                    }
                            ),
                        ],
                        Train.Days
                    )
            );
}
