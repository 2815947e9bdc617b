using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The passengers' half of the model of §4, as flows over time for each destination: waiting (2)–(4), (18)–(20),
/// boarding (14)–(17) and capacity (27), (28). As in the paper, the model assigns passengers; they do not choose.
/// A passenger's paths are those that get nearer to the destination at every stop.
/// </summary>
internal sealed class PassengerAssignment(
    RoutesProblem problem,
    Solver solver,
    ServiceChoice choice,
    PassengerObjective objective
)
{
    private readonly ServiceRules rules = problem.Rules;
    private readonly PassengerRules passengers = problem.Model.Rules;
    private readonly HashSet<int> junctions = JunctionsOf(problem.Rules.Patterns);

    /// <summary>
    /// For each hop of each train, its riders, and how many there are for the destinations that it suits.
    /// </summary>
    private readonly Dictionary<(Departure Train, int Hop), (LinearSum Riders, double Most)> loads = [];

    public void Build()
    {
        var useful = new UsefulHops(rules);
        foreach (var flows in problem.Scenario.Flows().GroupBy(flow => flow.Destination))
            AddDestination(new DestinationFlows(flows.Key, [.. flows], useful.Towards(flows.Key)));
        LimitLoads();
    }

    /// <summary>Where passengers may change: where lines end, meet, part or cross.</summary>
    private static HashSet<int> JunctionsOf(Pattern[] patterns)
    {
        var termini = patterns.SelectMany(pattern => new[] { pattern.Calls[0].Station, pattern.Calls[^1].Station });
        return [.. termini, .. new TrackGraph(patterns).Junctions()];
    }

    private void AddDestination(DestinationFlows destination)
    {
        foreach (var train in choice.Trains)
            AddTrain(train.Key, destination);

        var boardings = destination.FirstBoardings.ToLookup(boarding => boarding.Station);
        foreach (var origin in destination.ByOrigin)
        {
            var queue = new OriginQueue(problem, solver, choice, objective, [.. origin], destination.Useful);
            queue.Build(boardings[origin.Key].ToLookup(boarding => boarding.Time, boarding => boarding.Flow));
        }
        foreach (var junction in destination.Changes.GroupBy(change => change.Station))
            AddTransferQueue(junction);
    }

    private void AddTrain(Departure train, DestinationFlows destination)
    {
        var calls = rules.Patterns[train.Pattern].Calls;
        var useful = destination.Useful[train.Pattern];
        Variable? arriving = null;
        for (var index = 0; index < calls.Length; index++)
        {
            var call = calls[index].Shifted(train.Time);
            var goesOn = index + 1 < calls.Length && useful[index] && call.Departure >= rules.Start;
            if (call.Station == destination.Station || (!goesOn && arriving is null))
            {
                arriving = null;
                continue;
            }

            // Aboard on arrival + boarding − alighting = aboard on leaving.
            var balance = new LinearSum();
            if (arriving is not null)
            {
                balance.Add(arriving);
                AddAlighting(balance, call, goesOn, destination);
            }
            var leaving = goesOn ? Ride(train, index, destination) : null;
            if (leaving is not null)
            {
                balance.Add(leaving, -1);
                AddBoarding(balance, call, destination);
            }
            balance.Require(solver, 0, 0);
            arriving = leaving;
        }
    }

    private void AddAlighting(LinearSum balance, Call call, bool goesOn, DestinationFlows destination)
    {
        if (!junctions.Contains(call.Station))
            return;

        // The ride here was charged up to the train's departure, which those who alight do not sit out.
        var walk = Math.Max(1, problem.Scenario.Network.Stations[call.Station].Walk);
        var dwellSpared = goesOn ? call.Departure - call.Arrival : 0;
        var penalty = passengers.TransferWeight * passengers.TransferPenalty;
        var alights = objective.NewFlow(secondsEach: penalty + passengers.RideWeight * (walk - dwellSpared));
        balance.Add(alights, -1);
        destination.Changes.Add(new QueueFlow(call.Station, call.Arrival + walk, alights, Joins: true));
    }

    private void AddBoarding(LinearSum balance, Call call, DestinationFlows destination)
    {
        QueueFlow NewBoarding()
        {
            var boards = objective.NewFlow(secondsEach: 0);
            balance.Add(boards);
            return new QueueFlow(call.Station, call.Departure, boards, Joins: false);
        }

        if (destination.ByOrigin.Contains(call.Station))
            destination.FirstBoardings.Add(NewBoarding());
        if (junctions.Contains(call.Station))
            destination.Changes.Add(NewBoarding());
    }

    private Variable Ride(Departure train, int hop, DestinationFlows destination)
    {
        var calls = rules.Patterns[train.Pattern].Calls;
        var next = calls[hop + 1];
        var staysOn = next.Station != destination.Station && hop + 2 < calls.Length;
        var seconds = (staysOn ? next.Departure : next.Arrival) - calls[hop].Departure;
        var riding = objective.NewFlow(secondsEach: passengers.RideWeight * seconds);

        var (riders, most) = loads.GetValueOrDefault((train, hop), (new LinearSum(), 0));
        loads[(train, hop)] = (riders.Add(riding), most + destination.Passengers);
        return riding;
    }

    private void AddTransferQueue(IEnumerable<QueueFlow> changes)
    {
        var moments = changes.GroupBy(change => change.Time).OrderBy(moment => moment.Key).ToList();
        Variable? queue = null;
        foreach (var (index, moment) in moments.Index())
        {
            // Joining − boarding + the queue before = the queue after. Nobody is left after the last.
            var balance = new LinearSum();
            foreach (var change in moment)
                balance.Add(change.Flow, change.Joins ? 1 : -1);
            if (queue is not null)
                balance.Add(queue);
            if (index + 1 < moments.Count)
            {
                var wait = moments[index + 1].Key - moment.Key;
                queue = objective.NewFlow(secondsEach: passengers.TransferWeight * wait);
                balance.Add(queue, -1);
            }
            balance.Require(solver, 0, 0);
        }
    }

    /// <summary>
    /// A train carries nobody unless it runs. Where fewer than fill it could ride, that is the tighter limit.
    /// </summary>
    private void LimitLoads()
    {
        foreach (var ((train, _), (riders, most)) in loads)
        {
            var room = Math.Min(most, rules.FleetOf[train.Pattern].Capacity);
            riders.Add(choice.Trains[train], -room).Require(solver, most: 0);
        }
    }

    /// <summary>Passengers who join a station's queue at some time, or leave it for a train.</summary>
    private sealed record QueueFlow(int Station, int Time, Variable Flow, bool Joins);

    /// <summary>
    /// The passengers for one destination, and their flows into and out of queues as the model is built.
    /// </summary>
    private sealed class DestinationFlows(int station, Flow[] demand, bool[][] useful)
    {
        public int Station => station;

        /// <summary>By pattern and hop.</summary>
        public bool[][] Useful => useful;

        public double Passengers { get; } = demand.Sum(flow => flow.Passengers);

        public ILookup<int, Flow> ByOrigin { get; } = demand.ToLookup(flow => flow.Origin);

        public List<QueueFlow> FirstBoardings { get; } = [];

        public List<QueueFlow> Changes { get; } = [];
    }
}
