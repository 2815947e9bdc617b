using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// A plan's timetable and tables. They hold the period's runs, so a trip may begin or end part-way along its line.
/// </summary>
internal sealed class PlanFiles
{
    private readonly Railway railway;
    private readonly int[] plan;
    private readonly Simulation<Plain> outcome;
    private readonly Run[][] trips;

    public PlanFiles(Railway railway, int[] plan, Simulation<Plain> outcome)
    {
        this.railway = railway;
        this.plan = plan;
        this.outcome = outcome;
        trips =
        [
            .. railway
                .Runs.Where(run => run.Stretch is not null)
                .GroupBy(run => run.Working)
                .Select(trip => trip.ToArray())
                .OrderBy(trip => Scheduled(trip[0]).Line, StringComparer.Ordinal)
                .ThenBy(trip => (Scheduled(trip[0]).Direction, Scheduled(trip[0]).Calls[^1].Arrival)),
        ];
        Trips = Array.ConvertAll(trips, trip =>
            Scheduled(trip[0]) with
            {
                Calls =
                [
                    .. trip.Select(run => new Call(
                        railway.SectionOf(run).From,
                        plan[run.DrawsUp],
                        plan[run.Departure]
                    )),
                    new Call(railway.SectionOf(trip[^1]).To, plan[trip[^1].Arrival], plan[trip[^1].Arrival]),
                ],
            }
        );
    }

    public Trip[] Trips { get; }

    public Sheet[] Sheets() => [Circulation(), Loads(), Runs(), SplittingRates()];

    private Trip Scheduled(Run run) => railway.Workings[run.Working].Scheduled;

    private string Id(int station) => railway.Scenario.Network.Stations[station].Id;

    private Sheet Circulation() =>
        new(
            "circulation.csv",
            ["trainset", "trip"],
            trips
                .Select(trip => trip[0])
                .OrderBy(run => plan[run.Departure])
                .GroupBy(run => railway.Workings[run.Working].Trainset)
                .SelectMany(duty => duty.Select(run => new object?[] { duty.Key, Scheduled(run).Name }))
        );

    private Sheet ByRun(string file, string[] columns, Func<Run, Leaving<Plain>, object?[]> cells) =>
        new(
            file,
            ["trip", "from", "to", "departure", .. columns],
            trips
                .SelectMany(trip => trip)
                .Select(
                    object?[] (run) =>
                        [
                            Scheduled(run).Name,
                            Id(railway.SectionOf(run).From),
                            Id(railway.SectionOf(run).To),
                            Clock.Format(plan[run.Departure]),
                            .. cells(run, outcome.Leavings[run.Index]),
                        ]
                )
        );

    private Sheet Loads() =>
        ByRun("loads.csv", ["boarded", "load", "left_behind", "alighted"], (_, leaving) =>
            [
                new Figure(leaving.Boarded.Value),
                new Figure(leaving.Load.Value),
                new Figure(leaving.Waiting.Value - leaving.Boarded.Value),
                new Figure(leaving.Alighted.Value),
            ]
        );

    private Sheet Runs() =>
        ByRun(
            "runs.csv",
            [
                "run_s",
                "metres",
                "top_speed_kmh",
                "accelerate_s",
                "hold_s",
                "brake_s",
                "load",
                "energy_kwh",
                "scheduled_run_s",
                "min_run_s",
                "max_run_s",
            ],
            (run, leaving) =>
            {
                var seconds = plan[run.Arrival] - plan[run.Departure];
                var speed = railway.Traction.TopSpeed<Plain>(run.Stretch!, seconds).Value;
                var (accelerate, hold, brake) = railway.Traction.Phases(speed, seconds);
                return
                [
                    seconds,
                    new Figure(run.Stretch!.Metres, 1),
                    new Figure(speed * Traction.KmhPerMetreASecond),
                    new Figure(accelerate),
                    new Figure(hold),
                    new Figure(brake),
                    new Figure(leaving.Load.Value),
                    new Figure(leaving.Joules.Value / Traction.JoulesPerKwh, 4),
                    run.ScheduledSeconds,
                    run.Seconds.Least,
                    run.Seconds.Most,
                ];
            }
        );

    /// <summary>For those who enter a station from a time on, and for those who arrive on a trip.</summary>
    private Sheet SplittingRates()
    {
        var ways = railway.Ways;
        var splits = railway.Splits;
        var entering = ways.PlatformsAt.SelectMany(
            (_, station) =>
                splits.Changes.Select(time =>
                    (
                        Station: station,
                        Trip: (string?)null,
                        Time: time,
                        Fork: ways.Entering(station),
                        First: splits.Of(station, time)
                    )
                )
        );
        var arriving = railway
            .Runs.Where(run => splits.Of(run) >= 0)
            .Select(run =>
                (
                    Station: railway.SectionOf(run).To,
                    Trip: (string?)Scheduled(run).Name,
                    Time: plan[run.Arrival],
                    Fork: ways.Arriving(run.Platform),
                    First: splits.Of(run)
                )
            );
        return new Sheet(
            "splits.csv",
            ["station", "trip", "time", "destination", "towards", "share"],
            from place in entering.Concat(arriving)
            from options in place.Fork.To.Index()
            where options.Item.Length > 1
            from option in options.Item.Index()
            select new object?[]
            {
                Id(place.Station),
                place.Trip,
                Clock.Format(place.Time),
                Id(options.Index),
                Id(railway.Platforms[option.Item].Section.To),
                new Figure(Splits.Share(outcome.Plan, place.First, place.Fork, options.Index, option.Index).Value, 6),
            }
        );
    }
}
