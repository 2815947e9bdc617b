using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// A plan's timetable and tables. They hold the period's runs, so a trip may begin or end part-way along its line.
/// </summary>
internal sealed class PlanFiles
{
    private static readonly string[] LoadColumns = ["boarded", "load", "left_behind", "alighted"];
    private static readonly string[] SpeedProfileColumns =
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
    ];

    private readonly Railway railway;
    private readonly int[] plan;
    private readonly Simulation<Plain> outcome;
    private readonly SectionRun[][] runsByTrip;

    public PlanFiles(Railway railway, int[] plan, Simulation<Plain> outcome)
    {
        this.railway = railway;
        this.plan = plan;
        this.outcome = outcome;
        var inOrder = Railway
            .ByTrip(railway.PlannedRuns)
            .OrderBy(runs => Scheduled(runs[0]).Line, StringComparer.Ordinal)
            .ThenBy(runs => Scheduled(runs[0]).Direction)
            .ThenBy(runs => Scheduled(runs[0]).Calls[^1].Arrival);
        runsByTrip = [.. inOrder];
        Trips = Array.ConvertAll(runsByTrip, runs => railway.TripOf(runs, plan));
    }

    public Trip[] Trips { get; }

    public Sheet[] Sheets() =>
        [
            new("circulation.csv", ["trainset", "trip"], DutyRows()),
            SheetByRun("loads.csv", LoadColumns, LoadCells),
            SheetByRun("runs.csv", SpeedProfileColumns, SpeedProfileCells),
            new("splits.csv", ["station", "trip", "time", "destination", "towards", "share"], SplitRows()),
        ];

    private Trip Scheduled(SectionRun run) => railway.WorkingOf(run).Scheduled;

    private string Id(int station) => railway.Scenario.Network.Stations[station].Id;

    private IEnumerable<object?[]> DutyRows()
    {
        var firstRuns = runsByTrip.Select(runs => runs[0]).OrderBy(run => plan[run.Departure]);
        foreach (var duty in firstRuns.GroupBy(run => railway.WorkingOf(run).Trainset))
        {
            foreach (var run in duty)
                yield return [duty.Key, Scheduled(run).Name];
        }
    }

    private Sheet SheetByRun(string file, string[] columns, Func<SectionRun, object?[]> cells)
    {
        object?[] RowOf(SectionRun run)
        {
            var (from, to) = railway.SectionOf(run);
            return [Scheduled(run).Name, Id(from), Id(to), Clock.Format(plan[run.Departure]), .. cells(run)];
        }
        var rows = runsByTrip.SelectMany(runs => runs).Select(RowOf);
        return new Sheet(file, ["trip", "from", "to", "departure", .. columns], rows);
    }

    private object?[] LoadCells(SectionRun run)
    {
        var figures = outcome.ByRun[run.Index];
        return
        [
            new Figure(figures.Boarded.Value),
            new Figure(figures.Load.Value),
            new Figure(figures.LeftBehind),
            new Figure(figures.Alighted.Value),
        ];
    }

    private object?[] SpeedProfileCells(SectionRun run)
    {
        var figures = outcome.ByRun[run.Index];
        var profile = run.Profile!;
        var seconds = run.SecondsIn(plan);
        var speed = railway.Traction.TopSpeed<Plain>(profile, seconds).Value;
        var (accelerate, hold, brake) = railway.Traction.Phases(speed, seconds);
        return
        [
            seconds,
            new Figure(profile.Metres, 1),
            new Figure(speed * Traction.KmhPerMetreASecond),
            new Figure(accelerate),
            new Figure(hold),
            new Figure(brake),
            new Figure(figures.Load.Value),
            new Figure(figures.Joules.Value / Traction.JoulesPerKwh, 4),
            run.ScheduledSeconds,
            run.Seconds.Least,
            run.Seconds.Most,
        ];
    }

    /// <summary>For those who enter a station from a time on, then for those who arrive on a trip.</summary>
    private IEnumerable<object?[]> SplitRows()
    {
        var splits = railway.Splits;
        var entering =
            from station in Enumerable.Range(0, railway.Scenario.Network.Stations.Length)
            from time in splits.Changes
            select SplitRows(splits.Entering(station, time), station, trip: null, time);
        var arriving =
            from run in railway.Runs
            let choice = splits.Arriving(run)
            where choice.IsDecided
            select SplitRows(choice, railway.SectionOf(run).To, Scheduled(run).Name, plan[run.Arrival]);
        return entering.Concat(arriving).SelectMany(rows => rows);
    }

    private IEnumerable<object?[]> SplitRows(ForkChoice choice, int station, string? trip, int time)
    {
        foreach (var (destination, platforms) in choice.Fork.To.Index())
        {
            if (platforms.Length < 2)
                continue;
            foreach (var (option, platform) in platforms.Index())
            {
                var towards = railway.Platforms[platform].Section.To;
                var share = choice.Share(outcome.Plan, destination, option).Value;
                yield return
                [
                    Id(station),
                    trip,
                    Clock.Format(time),
                    Id(destination),
                    Id(towards),
                    new Figure(share, 6),
                ];
            }
        }
    }
}
