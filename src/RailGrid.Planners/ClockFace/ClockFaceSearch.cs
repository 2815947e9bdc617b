using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// Islands cool side by side, each at its own price for a trainset. Now and then the one that is furthest behind takes
/// another's timetable.
/// </summary>
internal sealed class ClockFaceSearch(ClockFaceProblem problem, int seed) : ClosingSearch
{
    // In scales. Most is gained on the way down to the middle one, and the last epochs only take up slack.
    private const double Hottest = 4;
    private const double Setting = 0.25;
    private const double Coldest = 0.01;
    private const double SetsAt = 0.85;

    /// <summary>Before this share of the cooling, the best island is mostly the luckiest.</summary>
    private const double SelectsFrom = 0.3;
    private const int SelectsEvery = 4;

    /// <summary>
    /// A search that is stopped is still hot, and this much cold work gains much of what it would have.
    /// </summary>
    private const long QuenchWork = 1_500_000_000;

    private readonly PeriodicModel model = problem.Model;
    private readonly PeriodicBudget budget = new(problem.Model.Scenario.Settings, problem.Model.Chains.Lines.Length);
    private readonly BestByFleet best = new();
    private readonly List<Timed> islands = [];
    private readonly List<JudgedPeriod> judged = [];
    private double scale;
    private int epoch;
    private long steps;

    public override SearchStatus Status =>
        new(islands.Count == 0 ? "starting" : "annealing", (double)epoch / budget.Epochs, steps, best.Front().Count)
        {
            Front = best.Front()
                .Select(plan => new Fitness(plan.Score.Trainsets, model.Minutes(plan.Score.TravelTime))),
        };

    private bool IsAtItsBound => best.All.Any(plan => plan.Score.TravelTime <= model.LowerBound);

    public override IEnumerable<Round> Rounds()
    {
        var starts = new List<PeriodicStart>();
        yield return new Round(Each(island => problem.Start.Unit(Stream(island, -1), starts.Add)));
        scale = starts.Average(start => start.Scale);
        islands.AddRange(starts.Select(start => start.Timed));
        islands.ForEach(start => best.Offer(start.Times, start.Score));

        if (islands.TrueForAll(start => model.Groups.Faults(start.Times) > 0))
            yield return new Round([problem.Satisfy.Unit(seed, StartFrom)]);

        for (; epoch < budget.Epochs && !IsAtItsBound; epoch++)
        {
            var done = epoch / (budget.Epochs - 1.0);
            if (done >= SelectsFrom && epoch % SelectsEvery == 0)
                ReplaceTheLast();
            yield return new Round(Each(island => Walk(island, Temperature(done), budget.Steps, budget.Work)));
        }

        if (best.Count == 0)
            throw NoneFound();
    }

    public override double ClosingSeconds(bool complete) => 2 * QuenchWork / 1e9 + 1;

    protected override IEnumerable<Round> ClosingRounds(bool complete)
    {
        if (!complete)
        {
            // The cheapest in trainsets, and the quickest.
            int[] ends = [0, budget.Islands - 1];
            Array.ForEach(ends, island => islands[island] = best.All.MinBy(plan => PricesOf(island).Of(plan.Score))!);
            yield return new Round(
                ends.Distinct().Select(island => Walk(island, Coldest, budget.Steps * SelectsEvery, QuenchWork))
            );
        }

        // The judge sees full trains, so it may rank plans otherwise, and gets those just off the front too.
        var most = best.Front()[^1].Score.Trainsets + 1;
        var plans = best.All.Where(plan => plan.Score.Trainsets <= most);
        var orders = plans.Select(plan => new PeriodOrder(model.Groups.EventTimes(plan.Times)));
        orders = model.HasToday ? orders.Append(new PeriodOrder(null)) : orders;
        yield return new Round(orders.Select(order => problem.Judge.Unit(order, judged.Add)));
    }

    protected override Solution Finished(bool complete)
    {
        var sound = judged.FindAll(plan => plan is { Times: not null, Broken: null });
        if (sound.Count == 0)
            throw Unplannable.Because(judged[0].Broken!, "clock-face");

        Plan PlanOf(JudgedPeriod plan, Figures figures) =>
            new(figures, Wire.Write(new PeriodOrder(plan.Times)), problem.LayOut);

        return model.Conclude(sound, judged.Find(plan => plan.Times is null), PlanOf) with
        {
            Method = "anneal",
            Details = new()
            {
                ["islands"] = budget.Islands,
                ["epochs"] = epoch,
                ["events"] = model.Network.Events.Length,
                ["activities"] = model.Network.Activities.Length,
            },
        };
    }

    private static double Temperature(double done) =>
        done < SetsAt
            ? Hottest * Math.Pow(Setting / Hottest, done / SetsAt)
            : Setting * Math.Pow(Coldest / Setting, (done - SetsAt) / (1 - SetsAt));

    private IEnumerable<Unit> Each(Func<int, Unit> unit) => Enumerable.Range(0, budget.Islands).Select(unit);

    private long Stream(int island, int round) => new RandomStream(seed, island, round).Below(int.MaxValue);

    private PeriodicPrices PricesOf(int island) =>
        new(scale, model.TrainsetPrices[island % model.TrainsetPrices.Length]);

    private Unit Walk(int island, double temperature, int mostSteps, long mostWork)
    {
        void Accept(Walked walked)
        {
            islands[island] = walked.Last;
            steps += walked.Steps;
            Array.ForEach(walked.Best, plan => best.Offer(plan.Times, plan.Score));
        }

        var order = new PeriodicOrder(
            islands[island].Times,
            PricesOf(island),
            temperature,
            mostSteps,
            mostWork,
            Stream(island, epoch)
        );
        return problem.Walk.Unit(order, Accept);
    }

    private void ReplaceTheLast()
    {
        Timed BestFor(int island) => islands.MinBy(other => PricesOf(island).Of(other.Score))!;
        double Lag(int island) =>
            PricesOf(island).Of(islands[island].Score) - PricesOf(island).Of(BestFor(island).Score);

        var last = Enumerable.Range(0, islands.Count).MaxBy(Lag);
        islands[last] = BestFor(last);
    }

    /// <summary>If the solver has no answer, the islands go on with their faults, and may yet mend them.</summary>
    private void StartFrom(Feasible found)
    {
        if (found.Contradiction is { } activities)
        {
            var named = Array.ConvertAll(activities, model.Describe);
            throw new InfeasibleException(
                named[0].Where,
                "no timetable can keep all of these: "
                    + $"{Names.Some(named.Select(own => own.Words).Distinct(), most: 40)}",
                "Loosen or remove one of them"
            );
        }

        for (var island = 0; found.Times is not null && island < islands.Count; island++)
            islands[island] = islands[island] with { Times = model.Groups.GroupTimes(found.Times) };
    }

    private InfeasibleException NoneFound()
    {
        Phrase fix = $"Run fewer trains, allow longer holds, or raise {SearchSettings.Effort.Named}";
        var nearest = islands.MinBy(island => island.Score.Faults)!;
        foreach (
            var (words, where) in model.Network.Broken(model.Groups.EventTimes(nearest.Times)).Select(model.Describe)
        )
        {
            return new(where, $"the search found no timetable that keeps every limit. The nearest breaks {words}", fix);
        }

        return new(new(Platforms.Shape.File), "the search found no timetable with a platform for every train", fix);
    }
}
