using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day's read-only tables, and its units.</summary>
internal sealed class DayProblem : IProblem
{
    /// <summary>
    /// The paper's μ, each 1.44 times the last. Its own case has a cost of 0.1415 a passenger minute.
    /// </summary>
    private static readonly double[] PapersWeights = [0.05, 0.072, 0.1037, 0.1493, 0.215, 0.3096];
    private const double PapersCostPerMinute = 0.1415;
    private readonly Lazy<PassengerModel> model;
    private readonly Lazy<FlowNetwork> flows;
    private readonly Lazy<Judgement?> today;
    private readonly Lazy<double[]> searchWeights;

    public DayProblem(Scenario scenario)
    {
        Scenario = scenario;
        Rules = new DayRules(scenario);
        Pricing = new Pricing(scenario);
        Weights = scenario.Get(DaySettings.Weights) is [_, ..] given ? [.. given.Distinct().Order()] : PapersWeights;
        IsMemetic = scenario.Get(DaySettings.Method) == "nscma";
        scenario.RequirePassengers();
        var trips = scenario.Today();
        RefuseImpossibleLimits();

        model = new(() => new PassengerModel(scenario));
        flows = new(() =>
            new FlowNetwork(Rules, scenario, lineByLine: scenario.Get(DaySettings.Model) == "line-by-line")
        );
        today = new(() => trips.Length == 0 ? null : new Judgement(scenario, Model, trips));
        searchWeights = new(FindSearchWeights);
        var breeders = new Pool<DayBreeder>(() => new(this));
        var sequences = new Lazy<int[][][]>(() => DayListing.Sequences(Rules));
        Evolve = new("evolve", UnitKind.Island, (order, stop) =>
            breeders.Use(breeder => new Island(breeder, order, cache: null, stop).Evolve())
        );
        List = new("list", UnitKind.Task, (first, stop) => DayListing.List(this, sequences.Value, first, stop));
    }

    public Scenario Scenario { get; }

    public DayRules Rules { get; }

    public Pricing Pricing { get; }

    public bool IsMemetic { get; }

    /// <summary>The μ whose elite plans are reported.</summary>
    public double[] Weights { get; }

    /// <summary>The μ that local search aims at: the user's, or the paper's scaled to this scenario's prices.</summary>
    public double[] SearchWeights => searchWeights.Value;

    public PassengerModel Model => model.Value;

    public FlowNetwork Flows => flows.Value;

    public Judgement? Today => today.Value;

    public Step<EpochOrder, EpochResult> Evolve { get; }

    public Step<long, DayListing.Result> List { get; }

    public IEnumerable<IStep> Steps => [Evolve, List];

    public ISearch Begin(int seed) =>
        DayListing.Count(Rules) is { } plans && plans <= (Scenario.Get(SearchSettings.Evaluations) ?? int.MaxValue)
            ? new DayListing(this, plans)
            : new DayEvolution(this, seed);

    /// <summary>Today's objectives, widened by the tolerance γ (§4.2.3).</summary>
    public Fitness? ReferencePoint() =>
        Today is { } now && 1 + Scenario.Get(DaySettings.Tolerance) is var factor
            ? new Fitness(now.Cost * factor, now.Loading.PassengerMinutes * factor)
            : null;

    private double[] FindSearchWeights()
    {
        if (Scenario.Settings.Has(DaySettings.Weights))
            return [.. Weights.Select(weight => Math.Max(weight, 1e-9))];

        // Without a timetable, a service at two thirds of the longest headway stands in for today's.
        var headway = Math.Max(Rules.MinGap, Rules.MaxGap * 2 / 3);
        var usual = Today
            ?? new Judgement(
                Scenario,
                Model,
                [
                    .. Rules
                        .Patterns.Take(Rules.Mains)
                        .SelectMany(pattern =>
                            Departures.Until(Rules.First, headway, Rules.Last).Times().Select(pattern.TripAt)
                        ),
                ]
            );
        var loading = usual.Loading;
        var waiting = (loading.OriginWait + loading.TransferWait) / 60;
        var typical = loading.Passengers * headway / 60.0;
        var scale = Math.Max(usual.Cost, 1e-6) / Math.Clamp(waiting, typical / 100, typical) / PapersCostPerMinute;
        return [.. PapersWeights.Select(weight => weight * scale)];
    }

    /// <summary>What the longest headway alone already rules out.</summary>
    private void RefuseImpossibleLimits()
    {
        var settings = Scenario.Settings;
        var mains = Rules.Patterns[..Rules.Mains];
        var busiest = mains
            .SelectMany(pattern => pattern.Sections().Select(section => (section, pattern.Line)))
            .GroupBy(use => use.section, use => use.Line)
            .MaxBy(lines => lines.Count())!;
        var safety = settings.Get(ScenarioSettings.SafetyHeadway);
        var overlap = Rules.Last - Rules.First - mains.Max(pattern => pattern.Duration());
        if (overlap > 0 && (long)busiest.Count() * (overlap / Rules.MaxGap) * safety > overlap + safety)
        {
            throw new InfeasibleException(
                settings.Where(DaySettings.MaxHeadway),
                $"{string.Join(", ", busiest)} all run from {Scenario.Network.Describe(busiest.Key)}, and cannot each have a train every day.max_headway_s "
                    + $"({Rules.MaxGap}) while keeping trains.safety_headway_s ({safety})",
                "Raise day.max_headway_s, or move a line to day.extra_lines"
            );
        }

        // Every trip that is under way, or turning, needs a set.
        var fewest = mains.Sum(pattern =>
            (double)Math.Min(pattern.Duration() + Rules.Turnaround, Rules.Last - Rules.First) / Rules.MaxGap
        );
        if (
            overlap > Rules.Turnaround + 4 * Rules.MaxGap
            && settings.Get(DaySettings.MaxTrainsets) is { } cap
            && cap < Math.Floor(fewest)
        )
        {
            throw new InfeasibleException(
                settings.Where(DaySettings.MaxTrainsets),
                $"day.max_trainsets ({cap}) is too few: a train every day.max_headway_s ({Rules.MaxGap}) takes at least {Math.Floor(fewest)}",
                "Raise one of the two"
            );
        }
    }
}
