using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>A timetable from anywhere with its trainsets, figures and faults, found afresh for an export.</summary>
internal sealed class Rejudging
{
    private readonly Scenario scenario;
    private readonly List<(Scenario Day, Judgement Plan, Judgement? Today)> days;
    private readonly List<NumberedDuty> duties;
    private readonly bool isDated;

    /// <param name="planner">That made it, if one did.</param>
    public Rejudging(Scenario scenario, GivenTimetable given, string? planner)
    {
        this.scenario = scenario;
        isDated =
            scenario.Day == Days.None
            && (
                scenario.Demand.IsDated
                || scenario.Operating.IsDated
                || given.Trips.Concat(scenario.Timetable).Any(trip => trip.Days != Days.All)
            );
        Trips = isDated ? given.Trips : Array.FindAll(given.Trips, trip => trip.Days.Includes(scenario.Day));
        if (Trips.Length == 0)
        {
            throw new InputException(
                new(given.Name),
                $"no trip runs on {scenario.Day}",
                $"Choose another day with {ScenarioSettings.Day.Named}"
            );
        }

        Scenario[] each = isDated
            ? [.. Trips.Select(trip => trip.Days).Combined().Split().Select(scenario.OnDay)]
            : [scenario];
        IsTodays = each.All(day => new ChangedTrips(day.Today(), day.Running(Trips, given.Name)).Count == 0);
        var keepsDuties =
            isDated
            && given.Duties is not null
            && new TimetableAudit(scenario, Trips, given.Duties).OfDutiesAlone().Count == 0;
        days = [.. each.Select(day => Judge(day, given, keepsDuties, planner))];
        duties = keepsDuties
            ? [.. given.Duties!.Select((runs, index) => new NumberedDuty(index + 1, runs))]
            : [.. days.SelectMany(own => DutiesOf(own.Day, own.Plan))];

        // Only one day's empty runs are given paths here. Any others are excused, as today's are.
        var checkedDuties =
            keepsDuties ? given.Duties
            : isDated || IsTodays ? null
            : duties.ConvertAll(duty => duty.Runs.ToArray());
        var asChecked = scenario with { Settings = scenario.Settings.Without(DaySettings.MaxChangedTrips) };
        Breaches = Inspection
            .Of(
                asChecked,
                Trips,
                _ => checkedDuties,
                planner,
                new Inheritance(scenario, ofAnyTrain: true),
                warn: _ => { }
            )
            .Breaches;
    }

    public Trip[] Trips { get; }

    public bool IsTodays { get; }

    public Breaches Breaches { get; }

    /// <summary>Over several days, their sum, but the most of trainsets and of a load.</summary>
    public OrderedDictionary<string, double> Figures => Total([.. days.Select(day => day.Plan)]);

    /// <summary>Null without a timetable of today's.</summary>
    public OrderedDictionary<string, double>? Todays =>
        days.TrueForAll(day => day.Today is not null) ? Total([.. days.Select(day => day.Today!)]) : null;

    /// <summary>Those of a plan's folder that an export reads.</summary>
    public IEnumerable<Sheet> Sheets()
    {
        var network = scenario.Network;
        Sheet[] always =
        [
            TimetableSheet.Of(Trips, network),
            DutySheets.Trips(duties, isDated),
            DutySheets.EmptyRuns(network, duties, isDated),
        ];
        if (isDated)
            return [.. always, .. PlatformSheet.OfWeek(scenario, duties), .. ThroughSheet.Of(network, Trips)];
        var (_, plan, today) = days[0];
        Operation InPeriod(Judgement judged) =>
            ServiceChanges.TodayInPeriod(scenario, judged.Trips, judged.Circulation);
        IEnumerable<Sheet> changes = today is null
            ? []
            :
            [
                .. new ChangesAsData(new ServiceChanges(scenario, InPeriod(today), InPeriod(plan))).Sheets(),
                HourlyTrains.Of(network, today.Trips, Trips),
            ];
        return always.Concat(JudgedPlan.Sheets(scenario, plan)).Concat(changes).DistinctBy(sheet => sheet.File);
    }

    private static OrderedDictionary<string, double> Total(Judgement[] each)
    {
        var figures = Array.ConvertAll(each, day => day.FiguresOnPaper());
        double Of(string column) =>
            column is "trainsets" or "peak_load" or Roughness.Column
                ? figures.Max(day => day[column])
                : figures.Sum(day => day[column]);
        return new(figures[0].Keys.Select(column => KeyValuePair.Create(column, Of(column))));
    }

    private IEnumerable<NumberedDuty> DutiesOf(Scenario day, Judgement judged)
    {
        Trip Dated(Trip run) =>
            !isDated
                ? run
                : run with
                {
                    Days = day.Day,
                    Name = run.IsEmptyRun ? JoinedDays.TripName(day.Day, run.Name) : run.Name,
                };
        return judged.Circulation.Duties.Select((runs, index) => new NumberedDuty(index + 1, [.. runs.Select(Dated)]));
    }

    private (Scenario Day, Judgement Plan, Judgement? Today) Judge(
        Scenario day,
        GivenTimetable given,
        bool keepsDuties,
        string? planner
    )
    {
        var model = new PassengerModel(day);
        var circulator = new Circulator(day);
        var isWholeDay = !Inspection.IsPartOfADay(planner);
        var trips = Array.FindAll(Trips, trip => trip.Days.Includes(day.Day));
        var circulation =
            !isWholeDay ? null
            : keepsDuties ? new TimetableAudit(day, Trips, given.Duties).Priced(trips)
            : isDated || IsTodays ? circulator.Excused(trips)
            : circulator.Mended(WorkingTimetable.Of(given).On(day) with { Trips = trips });
        var plan = new Judgement(day, model, trips, circulation: circulation);
        var todays = day.Today();
        var today =
            IsTodays ? plan
            : todays.Length == 0 ? null
            : new Judgement(day, model, todays, circulation: isWholeDay ? circulator.Excused(todays) : null);
        return (day, plan, today);
    }
}
