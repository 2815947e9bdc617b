using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The queue at one origin for one destination, (18)–(20). Those who enter between two possible departures join it at
/// the second, or are unserved.
/// </summary>
/// <param name="flows">The demand between the two stations.</param>
/// <param name="useful">By pattern and hop: whether it leads towards the destination.</param>
internal sealed class OriginQueue(
    RoutesProblem problem,
    Solver solver,
    ServiceChoice choice,
    PassengerObjective objective,
    Flow[] flows,
    bool[][] useful
)
{
    private readonly ServiceRules rules = problem.Rules;
    private readonly double unservedPenalty = problem.Model.Rules.UnservedPenalty;
    private readonly List<Entrants> groups = [];

    /// <param name="boardings">By the time of departure.</param>
    public void Build(ILookup<int, Variable> boardings)
    {
        int[] times = [.. boardings.Select(departure => departure.Key).Order()];
        var previous = rules.Start;
        Variable? queueBefore = null;
        foreach (var (index, time) in times.Index())
        {
            var group = AddEntrants(previous, time);
            var isLast = index + 1 == times.Length;
            var queueAfter = isLast ? null : objective.NewFlow(secondsEach: times[index + 1] - time);

            // Unserved + boarding + the queue's growth = those who have entered.
            var balance = new LinearSum().Add(group.Unserved).Add(boardings[time]);
            if (queueBefore is not null)
                balance.Add(queueBefore, -1);
            if (queueAfter is not null)
                balance.Add(queueAfter);
            balance.Require(solver, group.Count, group.Count);

            if (queueAfter is not null)
                Tighten(queueAfter, time);
            queueBefore = queueAfter;
            previous = time;
        }

        var (tooLate, _) = Entering(previous, rules.End);
        objective.AddConstant(unservedPenalty, times: tooLate);
    }

    /// <summary>Everyone is charged the wait for the next possible departure, and the unserved get it back.</summary>
    private Entrants AddEntrants(int from, int until)
    {
        var (count, wait) = Entering(from, until);
        objective.AddConstant(wait);
        var meanWait = count > 0 ? wait / count : 0;
        var unserved = objective.NewFlow(secondsEach: unservedPenalty - meanWait, most: count);
        groups.Add(new Entrants(until, count, unserved));
        return groups[^1];
    }

    /// <summary>
    /// Implied by the rest once the services are whole: recent groups are still waiting unless a service has called
    /// since. Without this a sliver of every service carries everyone at once, and the bound is useless.
    /// </summary>
    private void Tighten(Variable queue, int now)
    {
        var accountedFor = new LinearSum().Add(queue);
        var entered = 0.0;
        var recent = Enumerable.Reverse(groups).TakeWhile(group => now - group.Time < rules.LongestHeadway);
        foreach (var group in recent.Where(group => group.Count != 0))
        {
            entered += group.Count;
            accountedFor.Add(ServicesCalling(group.Time, now), group.Count).Add(group.Unserved);
            accountedFor.Require(solver, least: entered);
        }
    }

    /// <summary>
    /// Each service with a useful departure between two times, once for each of its calls that has one.
    /// </summary>
    private IEnumerable<Variable> ServicesCalling(int from, int until)
    {
        foreach (var (service, runs) in choice.Runs)
        {
            var calls = rules.Patterns[service.Pattern].Calls;
            for (var hop = 0; hop + 1 < calls.Length; hop++)
            {
                if (calls[hop].Station != flows[0].Origin || !useful[service.Pattern][hop])
                    continue;
                var sinceFirstStation = calls[hop].Departure;
                if (rules.DeparturesOf(service).AnyWithin(from - sinceFirstStation, until - sinceFirstStation))
                    yield return runs;
            }
        }
    }

    /// <summary>How many enter in a span, and their seconds of waiting until its end.</summary>
    private (double Count, double Wait) Entering(int from, int until)
    {
        double count = 0;
        double wait = 0;
        foreach (var flow in flows)
        {
            var first = Math.Max(from, flow.Start);
            var last = Math.Min(until, flow.End);
            var part = flow.Passengers * Math.Max(0, last - first) / (flow.End - flow.Start);
            count += part;
            wait += part * (until - (first + last) / 2.0);
        }
        return (count, wait);
    }

    /// <summary>
    /// Those who have entered since the possible departure before the one at <paramref name="Time"/>.
    /// </summary>
    private sealed record Entrants(int Time, double Count, Variable Unserved);
}
