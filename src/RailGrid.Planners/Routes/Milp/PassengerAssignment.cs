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
    LinearSum objective,
    double weight
)
{
    private readonly ServiceRules rules = problem.Rules;
    private readonly PassengerRules passengers = problem.Model.Rules;
    private readonly Dictionary<(Departure Train, int Hop), (LinearSum Load, double Most)> loads = [];
    private readonly double perSecond = weight / 60;

    /// <summary>The part of the objective that no variable changes.</summary>
    public double Constant { get; private set; }

    /// <summary>For a destination, whether each hop of each pattern leads towards it.</summary>
    public static Func<int, bool[][]> UsefulHops(ServiceRules rules, int stations)
    {
        var track = new TrackGraph(rules.Patterns);
        var paths = Enumerable
            .Range(0, stations)
            .Select(station => new Lazy<Dictionary<int, (int Seconds, int Previous)>>(() =>
                track.QuickestFrom(station)
            ))
            .ToArray();
        int Left(int station, int destination) =>
            paths[station].Value.TryGetValue(destination, out var way) ? way.Seconds : int.MaxValue;
        return destination =>
            [
                .. rules.Patterns.Select(pattern =>
                    pattern.Sections().Select(hop => Left(hop.To, destination) < Left(hop.From, destination)).ToArray()
                ),
            ];
    }

    public void Build()
    {
        var useful = UsefulHops(rules, problem.Scenario.Network.Stations.Length);
        foreach (var flows in problem.Scenario.Flows().GroupBy(flow => flow.Destination))
            AddDestination(flows.Key, [.. flows], useful(flows.Key));
        foreach (var ((train, _), (load, most)) in loads)
            load.Add(choice.Trains[train], -Math.Min(most, passengers.Capacity)).Require(solver, most: 0);
    }

    private void AddDestination(int destination, Flow[] flows, bool[][] useful)
    {
        var total = flows.Sum(flow => flow.Passengers);
        var origins = flows.ToLookup(flow => flow.Origin);
        var fresh = new List<(int Station, int Time, Variable Boards)>();
        var changing = new List<(int Station, int Time, Variable Flow, int Sign)>();
        var junctions = rules
            .Patterns.SelectMany(pattern => new[] { pattern.Calls[0].Station, pattern.Calls[^1].Station })
            .Concat(new TrackGraph(rules.Patterns).Junctions())
            .ToHashSet();
        foreach (var train in choice.Trains.Select(train => train.Key))
        {
            var calls = rules.Patterns[train.Pattern].Calls;
            Variable? arriving = null;
            for (var i = 0; i < calls.Length; i++)
            {
                var call = calls[i].Shifted(train.Time);
                var goesOn = i + 1 < calls.Length && useful[train.Pattern][i] && call.Departure >= rules.Start;
                if (call.Station == destination || (!goesOn && arriving is null))
                {
                    arriving = null;
                    continue;
                }

                // Aboard on arrival + boarding − alighting = aboard on leaving.
                var balance = new LinearSum();
                if (arriving is not null)
                    balance.Add(arriving);
                if (arriving is not null && junctions.Contains(call.Station))
                {
                    var walk = Math.Max(1, problem.Scenario.Network.Stations[call.Station].Walk);
                    var alights = Flow(
                        passengers.TransferWeight * passengers.TransferPenalty
                            + passengers.RideWeight * (walk - (goesOn ? call.Departure - call.Arrival : 0))
                    );
                    balance.Add(alights, -1);
                    changing.Add((call.Station, call.Arrival + walk, alights, 1));
                }
                arriving = goesOn ? Ride(train, i, calls[i + 1].Station == destination, total) : null;
                if (arriving is not null)
                    balance.Add(arriving, -1);
                if (goesOn && origins.Contains(call.Station))
                    fresh.Add((call.Station, call.Departure, Boarding(balance)));
                if (goesOn && junctions.Contains(call.Station))
                    changing.Add((call.Station, call.Departure, Boarding(balance), -1));
                balance.Require(solver, 0, 0);
            }
        }
        var boardings = fresh.ToLookup(boarding => boarding.Station);
        foreach (var origin in origins)
            AddOriginQueue([.. origin], boardings[origin.Key].ToLookup(b => b.Time, b => b.Boards), useful);
        foreach (var junction in changing.GroupBy(change => change.Station))
            AddTransferQueue([.. junction.GroupBy(change => change.Time, c => (c.Flow, c.Sign)).OrderBy(at => at.Key)]);
    }

    private Variable Flow(double secondsEach, double most = double.PositiveInfinity)
    {
        var flow = solver.MakeNumVar(0, most, "");
        objective.Add(flow, perSecond * secondsEach);
        return flow;
    }

    private Variable Boarding(LinearSum balance)
    {
        var boards = Flow(0);
        balance.Add(boards);
        return boards;
    }

    private Variable Ride(Departure train, int hop, bool endsJourney, double most)
    {
        var calls = rules.Patterns[train.Pattern].Calls;
        var staysOn = !endsJourney && hop + 2 < calls.Length;
        var riding = Flow(
            passengers.RideWeight
                * ((staysOn ? calls[hop + 1].Departure : calls[hop + 1].Arrival) - calls[hop].Departure)
        );
        var (load, others) = loads.GetValueOrDefault((train, hop), (new LinearSum(), 0));
        loads[(train, hop)] = (load.Add(riding), others + most);
        return riding;
    }

    /// <summary>
    /// Those who enter between two possible departures join the queue at the second, or are unserved.
    /// </summary>
    private void AddOriginQueue(Flow[] flows, ILookup<int, Variable> boardings, bool[][] useful)
    {
        int[] times = [.. boardings.Select(at => at.Key).Order()];
        var groups = new List<(double Count, Variable Unserved)>();
        Variable? queue = null;
        for (var k = 0; k < times.Length; k++)
        {
            var (count, wait) = Entering(flows, k == 0 ? rules.Start : times[k - 1], times[k]);
            Constant += perSecond * wait;
            groups.Add((count, Flow(passengers.UnservedPenalty - (count > 0 ? wait / count : 0), most: count)));
            var balance = new LinearSum().Add(groups[k].Unserved).Add(boardings[times[k]]);
            if (queue is not null)
                balance.Add(queue, -1);
            if (k + 1 < times.Length)
                balance.Add(queue = Flow(times[k + 1] - times[k]));
            balance.Require(solver, count, count);
            if (k + 1 < times.Length)
                TightenQueue(queue!, flows[0].Origin, times[..(k + 1)], groups, useful);
        }
        Constant +=
            perSecond * passengers.UnservedPenalty * Entering(flows, times.LastOrDefault(rules.Start), rules.End).Count;
    }

    /// <summary>
    /// Implied by the rest once the services are whole: recent groups are still waiting unless a service has called
    /// since. Without this a sliver of every service carries everyone at once, and the bound is useless.
    /// </summary>
    private void TightenQueue(
        Variable queue,
        int origin,
        int[] times,
        List<(double Count, Variable Unserved)> groups,
        bool[][] useful
    )
    {
        var row = new LinearSum().Add(queue);
        var entered = 0.0;
        for (var k = times.Length - 1; k >= 0 && times[^1] - times[k] < rules.Headways[^1]; k--)
        {
            if (groups[k].Count == 0)
                continue;
            foreach (var (service, runs) in choice.Runs)
            {
                var calls = rules.Patterns[service.Pattern].Calls;
                for (var i = 0; i + 1 < calls.Length; i++)
                {
                    if (
                        calls[i].Station == origin
                        && useful[service.Pattern][i]
                        && rules
                            .DeparturesOf(service)
                            .AnyWithin(times[k] - calls[i].Departure, times[^1] - calls[i].Departure)
                    )
                    {
                        row.Add(runs, groups[k].Count);
                    }
                }
            }
            row.Add(groups[k].Unserved).Require(solver, least: entered += groups[k].Count);
        }
    }

    private void AddTransferQueue(List<IGrouping<int, (Variable Flow, int Sign)>> events)
    {
        Variable? queue = null;
        for (var k = 0; k < events.Count; k++)
        {
            var balance = new LinearSum();
            foreach (var (flow, sign) in events[k])
                balance.Add(flow, sign);
            if (queue is not null)
                balance.Add(queue);
            if (k + 1 < events.Count)
                balance.Add(queue = Flow(passengers.TransferWeight * (events[k + 1].Key - events[k].Key)), -1);
            balance.Require(solver, 0, 0);
        }
    }

    /// <summary>How many enter in a span, and their seconds of waiting until its end.</summary>
    private static (double Count, double Wait) Entering(Flow[] flows, int from, int until)
    {
        double count = 0;
        double wait = 0;
        foreach (var flow in flows)
        {
            var first = Math.Max(from, flow.Start);
            var last = Math.Min(until, flow.End);
            var share = flow.Passengers * Math.Max(0, last - first) / (flow.End - flow.Start);
            count = count + share;
            wait = wait + share * (until - (first + last) / 2.0);
        }
        return (count, wait);
    }
}
