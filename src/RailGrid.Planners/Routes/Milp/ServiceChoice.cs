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
        foreach (var service in AllServices().Where(rules.IsSafeAlone))
            Runs[service] = solver.MakeBoolVar("");
        var trains =
            from run in Runs
            from time in rules.DeparturesOf(run.Key).Times()
            select (Train: new Departure(run.Key.Pattern, time), Runs: run.Value);
        Trains = trains.ToLookup(use => use.Train, use => use.Runs);

        Variable[] selected = [.. rules.Lines.Zip(rules.HeadwaysOf, AddLine)];
        LimitRoutings(selected);
        CoverEverySection(selected);
        KeepSafetyHeadway();
        LimitFleets();
    }

    /// <summary>Whether each service runs.</summary>
    public OrderedDictionary<Service, Variable> Runs { get; } = [];

    /// <summary>For each train that could run, the services it belongs to. At most one of them runs.</summary>
    public ILookup<Departure, Variable> Trains { get; }

    /// <summary>Equation (1).</summary>
    public void AddCost(LinearSum objective, double weight)
    {
        foreach (var (service, runs) in Runs)
            objective.Add(runs, weight * rules.Cost([service]));
    }

    /// <summary>The services that run in the solver's solution, whose binaries are whole only to a tolerance.</summary>
    public IEnumerable<Service> Chosen() => Runs.Where(run => run.Value.SolutionValue() > 0.5).Select(run => run.Key);

    private IEnumerable<Service> AllServices() =>
        from pattern in Enumerable.Range(0, rules.Patterns.Length)
        from headway in rules.HeadwaysOf[rules.LineOf[pattern]]
        from steps in Enumerable.Range(1, headway / rules.Step)
        select new Service(pattern, headway, steps * rules.Step);

    /// <summary>
    /// Returns the line's ρ. A line that runs has one headway, and one first departure in each direction.
    /// </summary>
    private Variable AddLine(int[] patterns, int[] headways)
    {
        var selected = solver.MakeBoolVar("");
        var hasHeadway = Array.ConvertAll(headways, _ => solver.MakeBoolVar(""));
        new LinearSum().Add(hasHeadway).Add(selected, -1).Require(solver, 0, 0);
        foreach (var pattern in patterns)
        {
            foreach (var (headway, isUsed) in headways.Zip(hasHeadway))
            {
                var atAnyOffset = RunsWhere(service => service.Pattern == pattern && service.Headway == headway);
                new LinearSum().Add(atAnyOffset).Add(isUsed, -1).Require(solver, 0, 0);
            }
        }
        return selected;
    }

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
            foreach (var other in Enumerable.Range(0, rules.Patterns.Length))
            {
                if (other == service.Pattern || !rules.ShareTrack(service.Pattern, other))
                    continue;
                var rivals = RunsWhere(rival => rival.Pattern == other && rules.Clash(service, rival));
                new LinearSum().Add(runs).Add(rivals).Require(solver, most: 1);
            }
        }
    }

    /// <summary>Not in the paper: each fleet's own cap, and that on their sum.</summary>
    private void LimitFleets()
    {
        var mostInAll = problem.Scenario.Get(RoutesSettings.MaxTrainsets);
        var inAll = new LinearSum();
        foreach (var fleet in rules.FleetOf.Distinct())
        {
            if ((fleet.Trainsets ?? mostInAll) is not { } most)
                continue;
            var trainsets = TrainsetsAtStart(fleet, most);
            inAll.Add(trainsets);
            if (fleet.Trainsets is not null)
                new LinearSum().Add(trainsets).Require(solver, most: most);
        }
        if (mostInAll is not null)
            inAll.Require(solver, most: mostInAll.Value);
    }

    /// <summary>For each terminus of a fleet, enough that the sets standing there never fall below none.</summary>
    private List<Variable> TrainsetsAtStart(Fleet fleet, int most)
    {
        var trainsets = new List<Variable>();
        foreach (var terminus in PossibleMoves(fleet).GroupBy(possible => possible.Station))
        {
            var atStart = solver.MakeNumVar(0, most, "");
            trainsets.Add(atStart);
            var standing = new LinearSum().Add(atStart);
            foreach (var (_, move, services) in terminus.OrderBy(possible => possible.Move.Key))
            {
                standing.Add(services, -move.Owed);
                if (move.IsDeparture)
                    standing.Require(solver, least: 0);
            }
        }
        return trainsets;
    }

    private IEnumerable<PossibleMove> PossibleMoves(Fleet fleet)
    {
        foreach (var services in Trains.Where(train => rules.FleetOf[train.Key.Pattern] == fleet))
        {
            var (pattern, time) = services.Key;
            var use = TrainsetUse.Of(rules.Patterns[pattern], fleet.Turnaround);
            yield return new PossibleMove(use.From, TrainsetMove.Departure(time), services);
            yield return new PossibleMove(use.To, use.ReadyAfter(time), services);
        }
    }

    private IEnumerable<Variable> RunsWhere(Func<Service, bool> wanted) =>
        Runs.Where(run => wanted(run.Key)).Select(run => run.Value);

    /// <summary>A trainset's move at a station, which is made if one of some services runs.</summary>
    private sealed record PossibleMove(int Station, TrainsetMove Move, IEnumerable<Variable> Services);
}
