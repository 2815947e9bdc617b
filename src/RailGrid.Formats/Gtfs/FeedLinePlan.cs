using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// What the week planner needs of a feed: lines that list every station, dwell ranges, passing tracks, and the line
/// plan.
/// </summary>
internal sealed class FeedLinePlan
{
    private const int Hour = 3600;
    private const int ExtraDwell = 300;
    private const int LongestLoss = 240;
    private const int LossStep = 10;
    private readonly Periods periods;
    private readonly List<(Pattern Line, CorridorTimes Way)> ways = [];
    private readonly int accelerate;
    private readonly int brake;

    /// <param name="taken">The names of the scenario's other lines.</param>
    public FeedLinePlan(List<Run> runs, Station[] stations, HashSet<string> taken, Settings given, Action<string> note)
    {
        var length = given.Get(WeekSettings.Period);
        var start = given.Get(ScenarioSettings.Start) ?? runs.Min(run => run.Stops[0].Departure) / Hour * Hour;
        var last = Math.Max(start, runs.Max(run => run.Stops[0].Departure));
        periods = new Periods(
            start,
            given.Get(ScenarioSettings.End) ?? Math.Min(Clock.Latest, start + ((last - start) / length + 1) * length),
            length
        );
        var usable = runs.FindAll(run =>
            run.Stops[0].Departure >= start
            && run.Stops[0].Departure < periods.End
            && run.Stops.DistinctBy(stop => stop.Station).Count() == run.Stops.Length
        );
        const string Unusable = "leave outside the period or stop at a station twice";
        if (usable.Count == 0)
        {
            throw new InputException(
                new("--line-plan"),
                $"all trips {Unusable}",
                "Widen period.start and period.end, or choose other routes"
            );
        }
        if (usable.Count < runs.Count)
            note($"{runs.Count - usable.Count:N0} trips {Unusable}, and are not in the line plan.");

        var corridors = FeedCorridor
            .Find(usable, stations)
            .ConvertAll(corridor =>
                corridor
                    .Runs.Select(run => run.Direction)
                    .Distinct()
                    .Order()
                    .Select(direction => new CorridorTimes(corridor, direction, stations))
                    .ToList()
            );
        var fitted =
            Enumerable
                .Range(0, LongestLoss / LossStep + 1)
                .MinBy(steps => corridors.SelectMany(both => both).Sum(way => way.Error(steps * LossStep))) * LossStep;
        int Half(Setting<int> setting) => given.Has(setting) ? given.Get(setting) : fitted / 2;
        accelerate = Half(WeekSettings.Accelerate);
        brake = Half(WeekSettings.Brake);
        foreach (var both in corridors)
        {
            var name = "Corridor";
            for (var number = 2; !taken.Add(name); number++)
                name = $"Corridor-{number}";
            ways.AddRange(both.Select(way => (way.ToPattern(name, accelerate + brake), way)));
        }

        var dwells = usable
            .SelectMany(run => run.Stops[1..^1])
            .ToLookup(stop => stop.Station, stop => stop.Departure - stop.Arrival);
        var passing = ways.SelectMany(way => way.Way.PassingTracks()).ToHashSet();
        Stations =
        [
            .. stations.Select(
                (station, index) =>
                    station with
                    {
                        MinDwell = dwells[index].Median(),
                        MaxDwell = Math.Max(dwells[index].Median() + ExtraDwell, dwells[index].Quantile(1) ?? 0),
                        Overtaking = passing.Contains(index),
                    }
            ),
        ];
        List<object?[]> trains = [.. Trains()];
        Sheet = new Sheet(
            PlannerTables.LinePlan(given).File,
            ["train", "line", "direction", "mode", "period", "days", "stops", "seats", "mandatory"],
            trains
        );
        note(
            $"{Sheet.File} has {string.Join(", ", trains.CountBy(row => row[3]!).Select(mode => $"{mode.Value:N0} {mode.Key}"))} trains, "
                + $"on {Names.Some(ways.Select(way => way.Line.Line).Distinct())}."
        );
        note(
            $"Its running times are fitted. Trains may dwell {ExtraDwell} s over the usual, and overtake only where they do today: see stations.csv."
        );
    }

    public Station[] Stations { get; }

    public Sheet Sheet { get; }

    /// <summary>Each with the route that runs on it most.</summary>
    public IEnumerable<(Pattern Line, FeedRoute Route)> Lines =>
        ways.Select(way => (way.Line, way.Way.Runs.CountBy(run => run.Source.Route).MaxBy(route => route.Value).Key));

    public void Describe(SettingsText text, ServiceLimits limits)
    {
        text.Set(ScenarioSettings.Start, Clock.Short(periods.Start), "the line plan's periods count from here");
        text.Set(ScenarioSettings.End, Clock.Short(periods.End));
        text.Set(WeekSettings.Period, periods.Length, "as in the line plan");
        text.Set(
            WeekSettings.DepartureHeadway,
            Math.Clamp(limits.SafetyHeadway, 1, periods.Length),
            "the safety headway: put in the signalling's"
        );
        text.Set(WeekSettings.ArrivalHeadway, Math.Clamp(limits.SafetyHeadway, 1, periods.Length));
        text.Set(WeekSettings.Accelerate, accelerate, "fitted to what today's trains save by passing a station");
        text.Set(WeekSettings.Brake, brake);
        text.Set(
            WeekSettings.MandatorySlots,
            new JsonArray(),
            "such as [\"08:00\"], for trains that the line plan marks mandatory"
        );
    }

    /// <summary>
    /// Counts the runs of each stop pattern by period and day. As many as there are in every period of every day are
    /// periodic. Of a period's others, as many as there are on every day are daily, and the rest are weekly.
    /// </summary>
    private IEnumerable<object?[]> Trains()
    {
        var trains = new List<(string Mode, int? Period, Days Days, Pattern Line, string Stops)>();
        foreach (var (line, way) in ways)
        {
            foreach (
                var same in way.Runs.GroupBy(run =>
                    string.Join(' ', run.Stops.Select(stop => Stations[stop.Station].Id))
                )
            )
            {
                var leaving = same.ToLookup(run => periods.At(run.Stops[0].Departure));
                int Count(int period, Days day) => leaving[period].Count(run => run.Source.Days.Includes(day));
                var periodic = Enumerable
                    .Range(0, periods.Count)
                    .Min(period => Week.Each.Min(day => Count(period, day)));
                trains.AddRange(Enumerable.Repeat(("periodic", (int?)null, Days.All, line, same.Key), periodic));
                trains.AddRange(
                    from period in leaving.Select(runs => runs.Key)
                    from before in Enumerable.Range(periodic, Week.Each.Max(day => Count(period, day)) - periodic)
                    let days = (Days)Week.Each.Where(day => Count(period, day) > before).Sum(day => (int)day)
                    select (days == Days.All ? "daily" : "weekly", (int?)period, days, line, same.Key)
                );
            }
        }
        return trains
            .OrderBy(train => (train.Period is not null, train.Days != Days.All, train.Period))
            .GroupBy(train => train.Mode)
            .SelectMany(mode =>
                mode.Select(
                    object?[] (train, index) =>
                        [
                            $"{char.ToUpperInvariant(mode.Key[0])}{index + 1}",
                            train.Line.Line,
                            train.Line.Direction,
                            mode.Key,
                            train.Period is { } period ? Clock.Short(periods.StartOf(period)) : null,
                            Week.Format(train.Days),
                            train.Stops,
                            null,
                            0,
                        ]
                )
            );
    }
}
