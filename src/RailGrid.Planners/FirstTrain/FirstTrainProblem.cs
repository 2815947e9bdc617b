using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.FirstTrain;

/// <summary>A first-train problem's read-only tables, and its units.</summary>
internal sealed class FirstTrainProblem : IProblem
{
    private readonly Lazy<JourneyTables> tables;
    private readonly Lazy<TransferDirections> directions;
    private readonly Lazy<FirstTrainLayout> layout;
    private readonly Pool<TravelTimeKernel> kernels;

    public FirstTrainProblem(Scenario scenario)
    {
        Scenario = scenario;
        Unplannable.RefuseThroughTrains(scenario, "first-train", scenario.Network.Lines());
        Rules = RulesThatFit(scenario);
        scenario.RequirePassengers();
        Risks = ConnectionRisks.Of(scenario);

        tables = new(BuildTables);
        directions = new(() => new TransferDirections(Tables));
        kernels = new(() => new TravelTimeKernel(Tables));
        layout = new(() => new FirstTrainLayout(this));
        Sample = new("sample", (plan, _) => Expected(plan));
        var cache = new FitnessCache();
        Evolve = new("evolve", (order, stop) =>
            WithBreeder(breeder => new Island(breeder, order, cache, stop).Evolve())
        );
        List = new("list", (range, stop) => WithBreeder(breeder => FirstTrainSearch.List(Rules, breeder, range, stop)));
    }

    public Scenario Scenario { get; }

    public OpeningRules Rules { get; }

    /// <summary>Null unless the search is to see the expected wait at each change.</summary>
    public ConnectionRisks? Risks { get; }

    public List<string> Notes { get; } = [];

    /// <summary>A plan has the first dozen trains or so of each line.</summary>
    public ResultSize Output => new(Plans: 40, 12 * Scenario.Network.Patterns.Sum(pattern => pattern.Calls.Length));

    public JourneyTables Tables => tables.Value;

    /// <summary>Null unless the search is to minimise waits by transfer direction.</summary>
    public TransferDirections? Directions =>
        Scenario.Get(FirstTrainSettings.Demand) == "journeys" ? null : directions.Value;

    public Step<EpochOrder, EpochResult> Evolve { get; }

    public Step<PlanRange, Individual[]> List { get; }

    public Step<int[], Expectation> Sample { get; }

    public IEnumerable<IStep> Steps => [Evolve, List, Sample];

    public Plan LayOut(byte[] order) => layout.Value.LayOut(Wire.Read<LayoutOrder>(order));

    public ISearch Begin(int seed) => new FirstTrainSearch(this, seed);

    public double TravelMinutes(int[] plan) => Math.Round(kernels.Use(kernel => kernel.TravelMinutes(plan)), 6);

    public Expectation Expected(int[] plan) =>
        Disturbance.Of(Scenario).IsCalm
            ? Expectation.OfJourneys([TravelMinutes(plan)])
            : new LateOpening(Scenario, Tables, plan).Sample(Rules.Until);

    /// <summary>As they run today, or all at the longest headway.</summary>
    private static bool Fits(OpeningRules rules) =>
        rules.Clashes(rules.Today) == 0 || rules.AtOneHeadway(rules.CommonHeadways[^1]) is not null;

    private OpeningRules RulesThatFit(Scenario scenario)
    {
        var lines = new OpeningRules(scenario, TodaysFirstTrains.Of(scenario, Notes));
        if (scenario.Tables.ContainsKey(PlannerTables.FirstTrains.File))
            return lines;
        return WithMidLineTrains(scenario, WithoutSurplusLines(scenario, lines));
    }

    /// <summary>
    /// A large network's timetable has many short turns and peak lines, which cannot all run at once at even headways.
    /// If they do not fit, those that the scenario lists as extra lines make way.
    /// </summary>
    private OpeningRules WithoutSurplusLines(Scenario scenario, OpeningRules all)
    {
        var extraLines = scenario.Get(DaySettings.ExtraLines) ?? [];
        var kept = Array.FindAll(all.Openings, opening => !extraLines.Contains(opening.Pattern.Line));
        var canMakeWay = kept.Length > 0 && kept.Length < all.Count;
        if (!canMakeWay || Fits(all))
            return all;
        Notes.Add(
            $"The lines of {DaySettings.ExtraLines.InWords} are left out, "
                + $"since there is no room for them all at even headways."
        );
        return new OpeningRules(scenario, kept);
    }

    private OpeningRules WithMidLineTrains(Scenario scenario, OpeningRules lines)
    {
        var window = scenario.Get(FirstTrainSettings.Window);
        var trains = MidLineTrains.AheadOf(lines.Openings, new MorningTrips(scenario).All, window);
        if (trains.Length == 0)
            return lines;

        var all = new OpeningRules(scenario, [.. lines.Openings, .. trains]);
        var named = Names.Some(trains.Select(train => $"{all.NameOf(train)} at {Clock.Short(train.Departure)}"));
        var fits = Fits(all);
        Notes.Add(
            fits
                ? $"Trains that start mid-line count, today and in every plan: {named}."
                : "Trains that start mid-line are left out, since no room was found for them at "
                    + $"even headways: {named}."
        );
        return fits ? all : lines;
    }

    private JourneyTables BuildTables()
    {
        var graph = new Interchanges(Scenario.Network, Rules.Openings);
        return new JourneyTables(graph, Scenario.Network.Stations.Length, Scenario.Flows());
    }

    private T WithBreeder<T>(Func<FirstTrainBreeder, T> work) => kernels.Use(kernel => work(NewBreeder(kernel)));

    private FirstTrainBreeder NewBreeder(TravelTimeKernel kernel)
    {
        var flows = Directions;
        var tracer = new RouteTracer(Tables, kernel);
        RouteChange[] Routes(int[] plan) => flows?.Routes() ?? tracer.Trace(plan);

        if (Risks is null)
            return new FirstTrainBreeder(Rules, flows is null ? kernel.TravelMinutes : flows.WaitMinutes, Routes);

        var risky = new RiskyRoutes(Risks);
        double ExpectedMinutes(int[] plan)
        {
            var extra = risky.ExtraMinutes(Routes(plan), plan);
            return extra + (flows?.WaitMinutes(plan) ?? tracer.TravelMinutes);
        }

        return new FirstTrainBreeder(Rules, ExpectedMinutes, plan => risky.WithMargins(Routes(plan)));
    }
}
