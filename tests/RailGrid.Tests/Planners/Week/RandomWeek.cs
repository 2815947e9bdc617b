using RailGrid.Core;
using RailGrid.Planners.Weekly;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>
/// A tiny, crowded, synthetic week: a line A B C D, a branch E B C that joins it, and times that are not whole steps.
/// </summary>
internal sealed class RandomWeek : IDisposable
{
    private readonly TempFolder folder = new();

    /// <param name="steps">In a period.</param>
    public RandomWeek(int seed, int trains, int steps, int periods = 2)
    {
        var random = Random = new RandomStream(seed);
        var start = 8 * 3600;
        var length = 60 * steps;
        var slot = random.Chance(0.4) ? $"\"{Clock.Short(start + 60 * random.Below(steps * periods))}\"" : "";
        folder.Write(
            "scenario.toml",
            $"""
            [period]
            start = "08:00"
            end = "{Clock.Short(start + length * periods - (slot == "" && random.Chance(0.3) ? 60 : 0))}"
            [week]
            period_s = {length}
            departure_headway_s = {random.Pick([50, 60, 120])}
            arrival_headway_s = {random.Pick([30, 60, 100])}
            accelerate_s = {random.Pick([0, 30])}
            brake_s = {random.Pick([0, 45])}
            mandatory_slots = [{slot}]
            shift_penalty = {random.Pick([1, 100])}
            change_penalty_s = 60
            effort = 0.2
            """
        );
        folder.Write(
            "stations.csv",
            "station,walk_s,min_dwell_s,max_dwell_s,overtaking\n"
                + string.Concat(
                    "ABCDE".Select(id =>
                        $"{id},30,{random.Pick([30, 60])},{random.Pick([60, 130, 180])},{random.Below(2)}\n"
                    )
                )
        );
        string Line(string name, string stations) =>
            string.Concat(
                stations.Select(
                    (id, call) => $"{name},0,{id},{(call == 0 ? 0 : 20 * random.Between(3, 6))},0,{7 * call}\n"
                )
            );
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s,km\n" + Line("Main", "ABCD") + Line("Branch", "EBC")
        );

        string Train(int train)
        {
            var mandatory = train == 0 || random.Chance(0.2);
            var mode = random.Pick(["periodic", "daily", "daily", "weekly"]);
            if (train == 0 && (mode == "weekly" || periods > 2))
                mode = "periodic";
            var stops = random.Pick<string>(
                mandatory ? ["A D", "A C D"] : ["A B C D", "A B C D", "A D", "A B D", "B C D", "A B", "E C", "E B C"]
            );
            var period = mode == "periodic" ? "" : Clock.Short(start + length * random.Below(periods));
            return $"T{train},{(stops[0] == 'E' ? "Branch" : "Main")},0,{mode},{period},"
                + $"{(mode == "weekly" ? random.Pick(["Mon Tue", "Tue Sat", "Sun"]) : "")},{stops},{random.Between(10, 60)},{(mandatory ? 1 : 0)}\n";
        }
        folder.Write(
            "line_plan.csv",
            "train,line,direction,mode,period,days,stops,seats,mandatory\n"
                + string.Concat(Enumerable.Range(0, trains).Select(Train))
        );
        folder.Write(
            "demand.csv",
            "day,origin,destination,passengers\n"
                + string.Concat(
                    from day in "Mon Tue Sun".Split()
                    from pair in "A,B A,C A,D B,D C,D E,D".Split()
                    select $"{day},{pair},{random.Between(1, 150)}\n"
                )
        );
        Problem = new WeekProblem(Scenarios.Read(folder.Root));
    }

    public RandomStream Random { get; }

    public WeekProblem Problem { get; }

    public Corridor Corridor => Problem.Corridors.Single();

    public string Root => folder.Root;

    public Rates[] RandomRates() =>
        Rates.Of(Problem, Corridor, Problem.Plan.Trains.ToDictionary(train => train.Name, _ => Random.Fraction()));

    public WeekRules Check(IReadOnlyList<Trip> trips) => new(Problem.Scenario, Problem.Plan, trips);

    /// <summary>
    /// Every way to run a train by itself on the grid, built from the line plan alone and sifted by the rule checker.
    /// </summary>
    public List<(Trip[] Trips, long Cost)> Choices(PlannedTrain train, Rates rate)
    {
        var periods = Problem.Plan.Periods;
        var scenario = Problem.Scenario;
        IEnumerable<Call[]> partial = Enumerable
            .Range(-1, periods.Count * periods.Length / 60 + 2)
            .Select(step => periods.Start + 60 * step)
            .Select(Call[] (time) => [new(train.Way[0].Station, time, time)]);
        foreach (var point in train.Way.Skip(1))
        {
            partial =
                from calls in partial
                let arrival = calls[^1].Departure
                    + point.Run
                    + (calls[^1].Stops ? scenario.Get(WeekSettings.Accelerate) : 0)
                    + (point.Stops ? scenario.Get(WeekSettings.Brake) : 0)
                from extra in Enumerable.Range(0, (point.MaxDwell - point.MinDwell) / 60 + 1)
                select (Call[])
                    [.. calls, new(point.Station, arrival, arrival + point.MinDwell + 60 * extra, point.Stops)];
        }
        return
        [
            .. from calls in partial
            let trips = train
                .Trips.Select(
                    (name, run) =>
                        new Trip(
                            name,
                            train.Line.Line,
                            0,
                            [.. calls.Select(call => call.Shifted(run * periods.Length))],
                            train.Days
                        )
                )
                .ToArray()
            let rules = Check(trips)
            where IsSafe(rules)
            select (
                trips,
                rate.Dwell * (long)Math.Round(rules.ExtraDwellMinutes / train.TrainDays)
                    + (rules.ShiftedTrainDays > 0 ? rate.Shift : 0)
            ),
        ];
    }

    /// <summary>Nothing is wrong, unless it is an empty slot.</summary>
    public static bool IsSafe(WeekRules rules) => rules.Breaches.TrueForAll(breach => breach.Trips.Length == 0);

    public void Dispose() => folder.Dispose();
}
