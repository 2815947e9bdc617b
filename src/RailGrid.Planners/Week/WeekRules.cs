using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Checks a weekly timetable against its line plan and the operating rules, and counts what was given up. It works on
/// clock times and uses nothing of the search, so it can catch the search's mistakes.
/// </summary>
internal sealed class WeekRules
{
    private readonly Scenario scenario;
    private readonly LinePlan plan;
    private readonly List<(PlannedTrain Train, Trip Trip)> running = [];

    public WeekRules(Scenario scenario, LinePlan plan, IReadOnlyList<Trip> timetable)
    {
        this.scenario = scenario;
        this.plan = plan;
        var named = timetable.ToLookup(trip => trip.Name);
        foreach (var train in plan.Trains)
        {
            PlannedTrainDays += train.TrainDays;
            if (!train.Trips.Any(named.Contains))
            {
                CancelledTrainDays += train.TrainDays;
                continue;
            }
            foreach (var (run, name) in train.Trips.Index())
            {
                if (named[name].ToList() is [var trip] && Follows(train, trip))
                    CheckTrip(train, trip, run, named[train.Trips[0]].FirstOrDefault());
                else if (named.Contains(name))
                    Breaches.Add(new($"{name}: its line, stations, stops or days differ from the line plan", [name]));
                else
                    Breaches.Add(new($"{name}: this run of a periodic train is missing", [name]));
            }
        }
        CheckSections();
        CheckSlots();
        foreach (var name in named.Select(trips => trips.Key).Except(plan.Trains.SelectMany(train => train.Trips)))
            Breaches.Add(new($"{name}: not in the line plan", [name]));
    }

    /// <summary>A broken rule, with the section and time where it has them.</summary>
    internal sealed record Breach(string Description, string[] Trips, Section? Section = null, int? Time = null);

    public List<Breach> Breaches { get; } = [];

    public int PlannedTrainDays { get; }

    public int CancelledTrainDays { get; }

    public int ShiftedTrainDays { get; private set; }

    public double ExtraDwellMinutes { get; private set; }

    private static bool Follows(PlannedTrain train, Trip trip) =>
        (trip.Line, trip.Direction, trip.Days) == (train.Line.Line, train.Line.Direction, train.Days)
        && trip.Calls.Select(call => (call.Station, call.Stops))
            .SequenceEqual(train.Way.Select(point => (point.Station, point.Stops)));

    private void CheckTrip(PlannedTrain train, Trip trip, int run, Trip? firstRun)
    {
        running.Add((train, trip));
        var periods = plan.Periods;
        var calls = trip.Calls;
        var days = train.Days.Split().Count();
        void Break(string how, int call) =>
            Breaches.Add(
                new(
                    $"{trip.Name}: {how}",
                    [trip.Name],
                    new Section(calls[call].Station, calls[call + 1].Station),
                    calls[call].Departure
                )
            );

        var leaves = calls[0].Departure;
        var away = Math.Abs(periods.At(calls[0].Departure) - (train.Period ?? run));
        if (away > 0)
            ShiftedTrainDays += days;
        if (away > 0 && (train.IsPeriodic || away > 1 || leaves < periods.Start || leaves >= periods.End))
        {
            Break(
                $"leaves at {Clock.Format(leaves)}, outside its own {(train.IsPeriodic ? "period" : "and the adjacent periods")}",
                0
            );
        }
        var repeated = firstRun?.Calls.Select(call => call.Departure + run * periods.Length) ?? [];
        if (!calls.Select(call => call.Departure).SequenceEqual(repeated))
            Break($"not a repeat of {train.Trips[0]}", 0);

        for (var i = 0; i + 1 < calls.Length; i++)
        {
            var here = train.Way[i];
            var next = train.Way[i + 1];
            var dwell = i == 0 ? 0 : calls[i].Departure - calls[i].Arrival;
            ExtraDwellMinutes += days * (dwell - here.MinDwell) / 60.0;
            if (dwell < here.MinDwell || dwell > here.MaxDwell)
                Break($"dwells {dwell} s at {Id(here.Station)}, not {here.MinDwell} to {here.MaxDwell} s", i);
            var needed =
                next.Run
                + (here.Stops ? scenario.Get(WeekSettings.Accelerate) : 0)
                + (next.Stops ? scenario.Get(WeekSettings.Brake) : 0);
            if (calls[i + 1].Arrival - calls[i].Departure is var taken && taken != needed)
                Break($"takes {taken} s to {Id(next.Station)}, not {needed} s", i);
        }
    }

    private void CheckSections()
    {
        var leaving = scenario.Get(WeekSettings.DepartureHeadway);
        var arriving = scenario.Get(WeekSettings.ArrivalHeadway);
        var passages = running.SelectMany(run =>
            run.Trip.Calls.Zip(run.Trip.Calls.Skip(1))
                .Select((hop, index) => (run.Trip, From: hop.First, To: hop.Second, Starts: index == 0))
        );
        foreach (var section in passages.GroupBy(passage => new Section(passage.From.Station, passage.To.Station)))
        {
            var users = section.OrderBy(user => (user.From.Departure, user.To.Arrival)).ToList();
            foreach (var (index, first) in users.Index())
            {
                foreach (var second in users.Skip(index + 1).Where(second => (second.Trip.Days & first.Trip.Days) != 0))
                {
                    void Break(string what) =>
                        Breaches.Add(
                            new(
                                $"{scenario.Network.Describe(section.Key)} at {Clock.Format(first.From.Departure)}: {what}",
                                [first.Trip.Name, second.Trip.Name],
                                section.Key,
                                first.From.Departure
                            )
                        );
                    var entering = second.From.Departure - first.From.Departure;
                    var ending = second.To.Arrival - first.To.Arrival;
                    if (entering < leaving || ending < arriving)
                    {
                        var how =
                            ending < 0 ? "swap places"
                            : entering < leaving ? $"leave {entering} s apart"
                            : $"arrive {ending} s apart";
                        Break($"{first.Trip.Name} and {second.Trip.Name} {how}");
                    }
                    if (
                        !first.Starts
                        && !second.Starts
                        && second.From.Arrival < first.From.Arrival
                        && !scenario.Network.Stations[section.Key.From].Overtaking
                    )
                    {
                        Break(
                            $"{first.Trip.Name} overtakes {second.Trip.Name} at {Id(section.Key.From)}, which has no passing track"
                        );
                    }
                }
            }
        }
    }

    private void CheckSlots()
    {
        foreach (var line in plan.Trains.Where(train => train.Mandatory).Select(train => train.Line).Distinct())
        {
            var trips = running
                .Where(run => run.Train.Mandatory && run.Train.Line == line)
                .ToLookup(run => run.Trip.Calls[0].Departure, run => run.Trip);
            Breaches.AddRange(
                from slot in plan.Slots
                from day in Week.Each
                where !trips[slot].Any(trip => trip.Days.Includes(day))
                select new Breach(
                    $"no mandatory train of {line.Line}/{line.Direction} at {Clock.Short(slot)} on {day}",
                    [],
                    Time: slot
                )
            );
        }
    }

    private string Id(int station) => scenario.Network.Stations[station].Id;
}
