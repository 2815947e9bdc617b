using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The operator's half of the model of §4. Departure times lie on a grid, so one binary for each possible service
/// stands for the paper's ρ, h, d and λ together, and constraints (6)–(10) and (23)–(26) hold with no big M.
/// </summary>
internal sealed class ServiceChoice
{
    private readonly RoutesProblem problem;
    private readonly ServiceRules rules;
    private readonly Solver solver;

    public ServiceChoice(RoutesProblem problem, Solver solver)
    {
        this.problem = problem;
        rules = problem.Rules;
        this.solver = solver;
        Runs = new(
            AllServices(rules)
                .Where(rules.IsSafeAlone)
                .Select(service => KeyValuePair.Create(service, solver.MakeBoolVar("")))
        );
        Trains = Runs.SelectMany(run =>
                rules
                    .DeparturesOf(run.Key)
                    .Times()
                    .Select(time => (Train: new Departure(run.Key.Pattern, time), Runs: run.Value))
            )
            .ToLookup(use => use.Train, use => use.Runs);

        var selected = OneHeadwayALine();
        LimitRoutings(selected);
        CoverEverySection(selected);
        KeepSafetyHeadway();
        if (problem.Scenario.Get(RoutesSettings.MaxTrainsets) is { } most)
            LimitFleet(most);
    }

    /// <summary>Whether each service runs.</summary>
    public OrderedDictionary<Service, Variable> Runs { get; }

    /// <summary>For each train that could run, the services it belongs to. At most one of them runs.</summary>
    public ILookup<Departure, Variable> Trains { get; }

    public static IEnumerable<Service> AllServices(ServiceRules rules) =>
        from pattern in Enumerable.Range(0, rules.Patterns.Length)
        from headway in rules.Headways
        from steps in Enumerable.Range(1, headway / rules.Step)
        select new Service(pattern, headway, steps * rules.Step);

    /// <summary>Equation (1).</summary>
    public void AddCost(LinearSum objective, double weight)
    {
        foreach (var (service, runs) in Runs)
            objective.Add(runs, weight * rules.Cost([service], problem.Scenario.Get(ScenarioSettings.PerTrainMinute)));
    }

    /// <summary>
    /// Returns ρ for each line. A line that runs has one headway, and one first departure in each direction.
    /// </summary>
    private Variable[] OneHeadwayALine() => Array.ConvertAll(rules.Lines, patterns =>
        {
            var selected = solver.MakeBoolVar("");
            var headways = Array.ConvertAll(rules.Headways, _ => solver.MakeBoolVar(""));
            new LinearSum().Add(headways).Add(selected, -1).Require(solver, 0, 0);
            foreach (var (pattern, k) in patterns.SelectMany(pattern => rules.Headways.Select((_, k) => (pattern, k))))
            {
                new LinearSum()
                    .Add(Where(service => service.Pattern == pattern && service.Headway == rules.Headways[k]))
                    .Add(headways[k], -1)
                    .Require(solver, 0, 0);
            }
            return selected;
        });

    /// <summary>Constraint (21).</summary>
    private void LimitRoutings(Variable[] selected) =>
        new LinearSum().Add(selected).Require(solver, most: problem.MaxRoutings);

    /// <summary>Constraint (22).</summary>
    private void CoverEverySection(Variable[] selected)
    {
        foreach (var lines in problem.Coverage.Needs)
            new LinearSum().Add(lines.Select(line => selected[line])).Require(solver, least: 1);
    }

    /// <summary>
    /// Constraints (11)–(13): a service excludes every service of another pattern that it would come too close to.
    /// </summary>
    private void KeepSafetyHeadway()
    {
        foreach (var (service, runs) in Runs)
        {
            foreach (
                var other in Enumerable
                    .Range(0, rules.Patterns.Length)
                    .Where(other =>
                        other != service.Pattern && rules.Separation.Forbidden(service.Pattern, other).Length > 0
                    )
            )
            {
                new LinearSum()
                    .Add(runs)
                    .Add(Where(rival => rival.Pattern == other && rules.Clash(service, rival)))
                    .Require(solver, most: 1);
            }
        }
    }

    /// <summary>Not in the paper. The sets standing at each terminus never fall below none.</summary>
    private void LimitFleet(int most)
    {
        var fleet = new LinearSum();
        var turnaround = problem.Scenario.Get(ScenarioSettings.Turnaround);
        var events = Trains.SelectMany(train =>
            rules.Patterns[train.Key.Pattern].Calls is var calls
                ? new[]
                {
                    (calls[0].Station, train.Key.Time, Change: -1, train),
                    (calls[^1].Station, Time: train.Key.Time + calls[^1].Arrival + turnaround, Change: 1, train),
                }
                : []
        );
        foreach (var terminus in events.GroupBy(e => e.Station))
        {
            var atStart = solver.MakeNumVar(0, most, "");
            fleet.Add(atStart);
            var standing = new LinearSum().Add(atStart);
            foreach (var (_, _, change, train) in terminus.OrderBy(e => (e.Time, -e.Change)))
            {
                standing.Add(train, change);
                if (change < 0)
                    standing.Require(solver, least: 0);
            }
        }
        fleet.Require(solver, most: most);
    }

    private IEnumerable<Variable> Where(Func<Service, bool> wanted) =>
        Runs.Where(run => wanted(run.Key)).Select(run => run.Value);
}
