using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The first stage of staged planning (§5.2): judges a routing plan on the period's total demand, with no timetable.
/// Passengers take the shortest path, ride as far as one line goes, and wait half the joint headway of the lines that
/// do.
/// </summary>
internal sealed class StaticModel
{
    private readonly RoutesProblem problem;
    private readonly List<(Section[] Path, double Passengers)> journeys = [];
    private readonly Dictionary<Section, double> loads = [];

    public StaticModel(RoutesProblem problem)
    {
        this.problem = problem;
        var track = new TrackGraph(problem.Rules.Patterns);
        foreach (var origin in problem.Scenario.Flows().GroupBy(flow => flow.Origin))
        {
            var paths = track.QuickestFrom(origin.Key);
            foreach (var pair in origin.GroupBy(flow => flow.Destination).Where(pair => paths.ContainsKey(pair.Key)))
            {
                var path = new List<Section>();
                for (var at = pair.Key; at != origin.Key; at = paths[at].Previous)
                    path.Insert(0, new Section(paths[at].Previous, at));
                journeys.Add(([.. path], pair.Sum(flow => flow.Passengers)));
                foreach (var section in path)
                    loads[section] = loads.GetValueOrDefault(section) + journeys[^1].Passengers;
            }
        }
    }

    /// <summary>The plan's weighted objective at the best headways that a descent finds, one line at a time.</summary>
    public double Score(int[] lines)
    {
        var rules = problem.Rules;
        var passengers = problem.Model.Rules;
        var serving = lines
            .Index()
            .SelectMany(line =>
                rules
                    .Lines[line.Item]
                    .SelectMany(pattern => rules.Patterns[pattern].Sections())
                    .Select(section => (section, line.Index))
            )
            .GroupBy(use => use.section, use => use.Index)
            .ToDictionary(section => section.Key, section => section.Distinct().ToArray());
        var (legs, transfers) = Legs(serving);
        var (costWeight, timeWeight) = problem.Weights;
        var price = problem.Scenario.Get(ScenarioSettings.PerTrainMinute);
        var crowded = loads.Select(load => (Lines: serving[load.Key], Passengers: load.Value)).ToList();

        double Objective(int[] headways)
        {
            double Frequency(int[] some) => some.Sum(line => 1.0 / headways[line]);
            var waiting = legs.Sum(leg => leg.Passengers / (2 * Frequency(leg.Lines)));
            var overflow = crowded
                .Select(load =>
                    load.Passengers - passengers.Capacity * Frequency(load.Lines) * (rules.End - rules.Start)
                )
                .Append(0)
                .Max();
            Service[] services =
            [
                .. lines.SelectMany(
                    (line, i) => rules.Lines[line].Select(pattern => new Service(pattern, headways[i], headways[i]))
                ),
            ];
            return costWeight * rules.Cost(services, price)
                + timeWeight * passengers.PassengerMinutes(waiting, 0, transfers, overflow, 0);
        }

        int[] chosen = [.. lines.Select(_ => rules.Headways[^1])];
        for (double best = Objective(chosen), before = double.MaxValue; ; before = best, best = Objective(chosen))
        {
            if (best >= before)
                return best;
            for (var line = 0; line < lines.Length; line++)
            {
                chosen[line] = rules.Headways.MinBy(headway =>
                    Objective([.. chosen[..line], headway, .. chosen[(line + 1)..]])
                );
            }
        }
    }

    /// <summary>Boardings, by the set of lines that would do, with a wait to change weighted by β.</summary>
    private (List<(int[] Lines, double Passengers)> Legs, double Transfers) Legs(Dictionary<Section, int[]> serving)
    {
        var legs = new Dictionary<string, (int[] Lines, double Passengers)>();
        var transfers = 0.0;
        foreach (var (path, count) in journeys)
        {
            for (var at = 0; at < path.Length; )
            {
                var able = serving[path[at]];
                var isChange = at > 0;
                while (++at < path.Length && able.Any(serving[path[at]].Contains))
                    able = Array.FindAll(able, serving[path[at]].Contains);
                var key = string.Join(' ', able);
                legs[key] = (
                    able,
                    legs.GetValueOrDefault(key).Passengers + count * (isChange ? problem.Model.Rules.TransferWeight : 1)
                );
                transfers += isChange ? count : 0;
            }
        }
        return ([.. legs.Values], transfers);
    }
}
