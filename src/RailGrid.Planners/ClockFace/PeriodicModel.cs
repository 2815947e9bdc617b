using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>A timetable as the judge of its model has found it.</summary>
/// <param name="Times">By event. Null for today's.</param>
/// <param name="Broken">The first rule that it breaks. Null if it can be run.</param>
internal sealed record JudgedPeriod(int[]? Times, OrderedDictionary<string, double> Figures, Violation? Broken);

/// <summary>
/// What the search works on, be it a published instance or a scenario's lines, and how its plans are then judged.
/// Shared between threads.
/// </summary>
internal abstract class PeriodicModel
{
    private readonly Lazy<Groups> groups;
    private readonly Lazy<Chains> chains;
    private readonly Lazy<RouteGraph> graph;

    protected PeriodicModel(Scenario scenario)
    {
        Scenario = scenario;
        groups = new(() => new Groups(Network));
        chains = new(() => new Chains(Groups));
        graph = new(() => new RouteGraph(Groups, Travelling(new RouteGraph(Groups, Demand()))));
    }

    public Scenario Scenario { get; }

    public abstract EventNetwork Network { get; }

    public Groups Groups => groups.Value;

    public Chains Chains => chains.Value;

    public RouteGraph Graph => graph.Value;

    /// <summary>One for each island in turn, in scales.</summary>
    public abstract double[] TrainsetPrices { get; }

    /// <summary>No timetable has less travel time. Null if none is known.</summary>
    public virtual double? LowerBound => null;

    /// <summary>Whether there is a timetable of today's to judge.</summary>
    public virtual bool HasToday => false;

    /// <summary>A time in the network's steps, as users are told it.</summary>
    public virtual double Minutes(double steps) => steps;

    public abstract IBoarding NewBoarding();

    public virtual Termini? NewTermini() => null;

    /// <summary>A limit in the user's words, and where it was asked for.</summary>
    public abstract (string Words, Location Where) Describe(int activity);

    /// <param name="times">By event. Null for today's timetable.</param>
    public abstract JudgedPeriod Judge(int[]? times);

    /// <param name="times">By event. Null for today's timetable.</param>
    public abstract Plan LayOut(int[]? times);

    /// <param name="plans">At least one, each of which can be run.</param>
    /// <param name="toPlan">Gives a timetable its row of the front.</param>
    public abstract Solution Conclude(
        List<JudgedPeriod> plans,
        JudgedPeriod? today,
        Func<JudgedPeriod, Figures, Plan> toPlan
    );

    /// <summary>
    /// Hears of the passengers whom no timetable can give a way. Unless it throws, they are left out.
    /// </summary>
    protected virtual void Strand(List<Journeys> stranded) { }

    private IEnumerable<Journeys> Demand() =>
        from flow in Scenario.Flows()
        where flow.Passengers > 0
        group flow.Passengers by (flow.Origin, flow.Destination) into pair
        select new Journeys(pair.Key.Origin, pair.Key.Destination, pair.Sum());

    private List<Journeys> Travelling(RouteGraph ofAll)
    {
        new RoutingLimits(this, ofAll).Require();
        var boarding = new BestDeparture(ofAll);
        boarding.TravelTime(new Router(ofAll), []);
        List<Journeys> stranded = [.. boarding.Stranded()];
        if (stranded.Count > 0)
            Strand(stranded);

        List<Journeys> travelling = [.. ofAll.ByDestination.SelectMany(own => own).Except(stranded)];
        return travelling.Count > 0
            ? travelling
            : throw new InfeasibleException(
                new(Core.Demand.File),
                "the lines that run give no passenger a way",
                $"Check {ClockFaceSettings.Trains.Named} against the demand"
            );
    }
}
