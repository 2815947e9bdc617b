using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>An instance of TimPassLib, which is scored by that library's rules and has no trainsets.</summary>
internal sealed class InstanceModel : PeriodicModel
{
    private static readonly Objective Travel = new("travel_time", "travel time");
    private static readonly Objective Gap = new("gap_pct", "gap to the lower bound (%)");

    private readonly PeriodicInstance instance;
    private readonly Lazy<double> bound;

    public InstanceModel(Scenario scenario, PeriodicInstance instance)
        : base(scenario)
    {
        this.instance = instance;
        bound = new(() => NewBoarding().TravelTime(new Router(Graph), []));
    }

    public override EventNetwork Network => instance.Network;

    public override double[] TrainsetPrices => [0];

    /// <summary>With every activity at its shortest.</summary>
    public override double? LowerBound => bound.Value;

    public override IBoarding NewBoarding() => new BestDeparture(Graph);

    public override (string Words, Location Where) Describe(int activity) =>
        (instance.Describe(activity), instance.Where(activity));

    public override JudgedPeriod Judge(int[]? times)
    {
        var router = new Router(Graph);
        router.Update(Groups.GroupTimes(times!));
        var boarding = new BestDeparture(Graph);
        var total = boarding.TravelTime(router, []);
        if (boarding.Stranded().ToList() is [_, ..] stranded)
            Strand(stranded);

        var broken = Network
            .Broken(times!)
            .Select(own => new Violation($"{instance.Describe(own)} lasts too long") { Rule = "bounds" });
        return new JudgedPeriod(times, new() { [Travel.Column] = total }, broken.FirstOrDefault());
    }

    public override Plan LayOut(int[]? times)
    {
        var sheets = new PeriodSheets(this, times!);
        return new Plan(
            [],
            [],
            [
                PeriodSheets.Events(times!.Select((time, @event) => (instance.IdOf(@event), time))),
                sheets.Minutes(
                    InRunningOrder().Select(own => (instance.IdOf(own), Network.Events[own], (double)times![own]))
                ),
                sheets.Interchanges((_, steps) => steps),
            ]
        );
    }

    public override Solution Conclude(
        List<JudgedPeriod> plans,
        JudgedPeriod? today,
        Func<JudgedPeriod, Figures, Plan> toPlan
    )
    {
        var plan = plans.MinBy(own => own.Figures[Travel.Column])!;
        var total = plan.Figures[Travel.Column];
        var passengers = Graph.ByDestination.Sum(all => all.Sum(own => own.Passengers));
        static Figure Whole(double value) => new(value, double.IsInteger(value) ? 0 : 2);
        var figures = new Figures
        {
            [Travel.Column] = Whole(total),
            [Gap.Column] = Figures.Change(total, bound.Value) ?? new Figure(0),
            ["lower_bound"] = Whole(bound.Value),
            ["mean_travel_time"] = new Figure(total / passengers, 4),
        };
        return new Solution(
            Scenario.Network,
            Travel,
            Gap,
            [toPlan(plan, figures)],
            0,
            Exact: total <= bound.Value,
            Today: null
        )
        {
            Proof = "proved to be the best, since it meets its lower bound",
            Notes =
            [
                "Times are in the instance's own unit. The lower bound has every activity at its shortest, "
                    + "which few networks allow.",
            ],
        };
    }

    protected override void Strand(List<Journeys> stranded)
    {
        var pairs = stranded.Select(own => Scenario.Network.Describe(new Section(own.Origin, own.Destination)));
        throw new InfeasibleException(
            new(Demand.File),
            $"no activities take passengers, in less than {Ways.Never:N0}, from {Names.Some(pairs)}",
            "Add the changes that they need, or remove those rows"
        );
    }

    private IEnumerable<int> InRunningOrder()
    {
        var ofTrains = Network.Activities.Where(own => own.IsOfATrain).DistinctBy(own => own.From);
        var next = ofTrains.ToDictionary(own => own.From, own => own.To);
        var following = next.Values.ToHashSet();
        var listed = new HashSet<int>();
        foreach (var first in Enumerable.Range(0, Network.Events.Length).OrderBy(following.Contains))
        {
            for (var own = first; own >= 0 && listed.Add(own); own = next.GetValueOrDefault(own, -1))
                yield return own;
        }
    }
}
