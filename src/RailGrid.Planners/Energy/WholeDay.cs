using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>What the judge says of a whole day.</summary>
internal sealed record DayVerdict(double PassengerMinutes, double ExpectedMinutes, int Conflicts, int Trainsets)
{
    /// <summary>The first rule of the railway that a train of the period breaks. Null if none does.</summary>
    public Violation? Broken { get; init; }
}

/// <summary>Today's whole day with a plan in it, and the judge's view of that. Shared between threads.</summary>
internal sealed class WholeDay
{
    public const string File = "whole_day.csv";

    private readonly Railway railway;
    private readonly Trip[] today;
    private readonly Scenario allDay;
    private readonly Lazy<PassengerModel> model;

    public WholeDay(Railway railway)
    {
        this.railway = railway;
        var scenario = railway.Scenario;
        today = Array.ConvertAll(scenario.Today(), trip => trip with { Days = Days.All });

        // From the hour before the first train to the hour after the last, as an import has it.
        var start = (today.Min(trip => trip.Origin.Departure) / Clock.Hour - 1) * Clock.Hour;
        var end = (today.Max(trip => trip.Destination.Arrival) / Clock.Hour + 1) * Clock.Hour;
        var settings = scenario
            .Settings.With(ScenarioSettings.Start, Clock.Format(Math.Clamp(start, 0, scenario.Start)))
            .With(ScenarioSettings.End, Clock.Format(Math.Clamp(end, scenario.End, Clock.Latest)));

        // Slower runs must not be free. All riding then counts, and its excess need not count twice.
        if (settings.Get(ScenarioSettings.RideWeight) == 0)
            settings = settings.With(ScenarioSettings.RideWeight, 1).Without(ScenarioSettings.ExcessRideWeight);
        allDay = scenario with { Settings = settings, Demand = scenario.Demand.Within(scenario.Period) };
        model = new(() => new PassengerModel(allDay));
    }

    /// <param name="plan">Null for today as it is.</param>
    public DayVerdict Judge(int[]? plan)
    {
        var trips = plan is null ? today : With(plan);
        var judged = new Judgement(allDay, model.Value, trips, circulation: new Circulator(allDay).Excused(trips));
        var minutes = Math.Round(judged.Loading.PassengerMinutes, 2);
        return new DayVerdict(
            minutes,
            Math.Round(judged.Expected.Mean(), 2),
            judged.Conflicts.Count,
            judged.Circulation.Trainsets
        )
        {
            Broken = BrokenIn(judged),
        };
    }

    public Trip[] With(int[] plan)
    {
        var planned = Railway.ByTrip(railway.Runs).ToDictionary(runs => railway.WorkingOf(runs[0]).Scheduled.Name);
        return Array.ConvertAll(today, trip =>
            planned.TryGetValue(trip.Name, out var runs) ? Retimed(trip, runs, plan) : trip
        );
    }

    private Violation? BrokenIn(Judgement day)
    {
        var operation = new Operation(allDay.Network, day.Trips, Recurrence.Once) { Circulation = day.Circulation };
        var others = new TimetableChecker(new PlatformRule(allDay, countsNights: true), new ThroughRule(allDay)).Check(
            operation
        );
        var planned = railway.PlannedRuns.Select(run => railway.WorkingOf(run).Scheduled.Name).ToHashSet();
        return day
            .Conflicts.Concat(others)
            .FirstOrDefault(violation => Unplannable.IsOfTheRailway(violation) && planned.Overlaps(violation.Trips));
    }

    private static Trip Retimed(Trip trip, SectionRun[] runs, int[] plan)
    {
        Call[] calls = [.. trip.Calls];
        int[] stops = [.. Enumerable.Range(0, calls.Length).Where(call => calls[call].Stops)];
        foreach (var (run, from, to) in runs.Zip(stops, stops.Skip(1)))
        {
            var departure = plan[run.Departure];
            var arrival = plan[run.Arrival];

            // Until its next run says otherwise, the rest of the trip is as late as this arrival.
            var late = arrival - calls[to].Arrival;
            for (var call = to; call < calls.Length; call++)
                calls[call] = calls[call].Shifted(late);
            for (var call = run.IsFirst ? 0 : from; call < from; call++)
                calls[call] = calls[call].Shifted(departure - run.Due);
            var drawsUp = run.IsFirst ? calls[from].Arrival + departure - run.Due : calls[from].Arrival;
            calls[from] = calls[from] with { Arrival = drawsUp, Departure = departure };

            for (var passed = from + 1; passed < to; passed++)
            {
                var share = (double)(trip.Calls[passed].Arrival - run.Due) / Math.Max(1, run.ScheduledSeconds);
                var time = (int)double.Lerp(departure, arrival, share);
                calls[passed] = calls[passed] with { Arrival = time, Departure = time };
            }
        }
        return trip with { Calls = calls };
    }
}
