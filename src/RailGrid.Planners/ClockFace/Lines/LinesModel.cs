using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// A scenario's lines at given trains an hour. Its plans are rolled out, and go to the judge and the checker.
/// </summary>
internal sealed class LinesModel : PeriodicModel
{
    private readonly Frequencies frequencies;
    private readonly EventBuilder builder;
    private readonly int[][,] gaps;
    private readonly Terminus[] termini;
    private readonly Lazy<PassengerModel> passengers;
    private readonly Lazy<Judgement?> today;

    public LinesModel(Scenario scenario)
        : base(scenario)
    {
        frequencies = new Frequencies(scenario);
        builder = new EventBuilder(new Cycle(scenario, frequencies));
        var service = new ServiceActivities(scenario, builder);
        var through = new ThroughActivities(scenario, builder);
        service.AddTrains();
        through.Add();
        new TrackActivities(scenario, builder).Add();
        service.AddChanges();
        gaps = service.AddGaps();
        termini = Terminus.AddAll(scenario, builder, through.Joined);
        Network = builder.Finish(scenario.Get(ScenarioSettings.ChangeReluctance));

        passengers = new(() => new PassengerModel(scenario));
        today = new(() => HasToday ? new Judgement(scenario, passengers.Value, scenario.Today()) : null);
    }

    public override EventNetwork Network { get; }

    /// <summary>From the fewest trainsets that will do, to the quickest timetable whatever it takes.</summary>
    public override double[] TrainsetPrices => [40, 5, 1, 0.05];

    public override bool HasToday => Scenario.Today().Length > 0;

    public override double Minutes(double steps) => steps * builder.Cycle.Step / Clock.Minute;

    public override IBoarding NewBoarding() => new EvenArrivals(Graph, gaps);

    public override Termini NewTermini() =>
        new(Groups, builder, termini, new PlatformLoads(Scenario.Operating.Platforms, builder.Cycle.Seconds));

    public override (string Words, Location Where) Describe(int activity) => builder.Describe(activity);

    public override JudgedPeriod Judge(int[]? times)
    {
        var judged = JudgementOf(times);
        var figures = LinesSolution.FiguresOf(Scenario, judged, builder.Cycle);
        var checker = TimetableChecker
            .For(Scenario)
            .And(new RunningTimeRule(Scenario), new HoldRule(Scenario, builder.Cycle));
        return new JudgedPeriod(
            times,
            figures,
            times is null ? null : checker.Check(judged.AsOperation(Recurrence.Weekly)).FirstOrDefault()
        );
    }

    public override Plan LayOut(int[]? times)
    {
        var judged = JudgementOf(times);
        var plan = JudgedPlan.Of(Scenario, judged, []);
        if (times is null)
            return plan;

        var sheets = new PeriodSheets(this, times);
        var events = new RollOut(builder, Network, times).Events().ToList();
        plan = plan.With(
            PeriodSheets.Events(events.Select((own, index) => (index + 1, own.Seconds))),
            sheets.Minutes(events.Select((own, index) => (index + 1, own.Event, own.Seconds / 60.0))),
            sheets.Interchanges((change, steps) => builder.Seconds(change, steps) / 60.0)
        );
        return today.Value is { } now ? plan.With(new WinnersAndLosers(Scenario.Network, now, judged).Sheets()) : plan;
    }

    public override Solution Conclude(
        List<JudgedPeriod> plans,
        JudgedPeriod? today,
        Func<JudgedPeriod, Figures, Plan> toPlan
    ) => new LinesSolution(Scenario, toPlan).Of(plans, today).WithFirstNote(frequencies.InWords());

    private Judgement JudgementOf(int[]? times) =>
        times is null ? today.Value! : new(Scenario, passengers.Value, new RollOut(builder, Network, times).Trips());
}
