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
    private readonly ServiceRules rules;
    private readonly (double Cost, double Time) weights;
    private readonly List<(Section[] Path, double Passengers)> journeys = [];
    private readonly Dictionary<Section, double> loads = [];

    public StaticModel(RoutesProblem problem)
    {
        this.problem = problem;
        rules = problem.Rules;
        weights = problem.Weights;
        var track = new TrackGraph(rules.Patterns);
        foreach (var origin in problem.Scenario.Flows().GroupBy(flow => flow.Origin))
        {
            var paths = track.QuickestFrom(origin.Key);
            var destinations = origin.GroupBy(flow => flow.Destination);
            foreach (var destination in destinations.Where(destination => paths.ContainsKey(destination.Key)))
            {
                var path = new List<Section>();
                for (var at = destination.Key; at != origin.Key; at = paths[at].Previous)
                    path.Insert(0, new Section(paths[at].Previous, at));
                var passengers = destination.Sum(flow => flow.Passengers);
                journeys.Add(([.. path], passengers));
                foreach (var section in path)
                    loads[section] = loads.GetValueOrDefault(section) + passengers;
            }
        }
    }

    /// <summary>The plan's weighted objective at the best headways that a descent finds, one line at a time.</summary>
    public double Score(int[] lines)
    {
        var assignment = Assign(lines);
        var headways = rules.LongestHeadways(lines);
        var score = Objective(lines, headways, assignment);
        double before;
        do
        {
            for (var line = 0; line < lines.Length; line++)
            {
                int[] With(int headway) => [.. headways[..line], headway, .. headways[(line + 1)..]];
                var allowed = rules.HeadwaysOf[lines[line]];
                headways[line] = allowed.MinBy(headway => Objective(lines, With(headway), assignment));
            }
            before = score;
            score = Objective(lines, headways, assignment);
        } while (score < before);
        return score;
    }

    /// <summary>Cuts a path wherever no line goes further. Each leg is given as the lines that run all of it.</summary>
    private static IEnumerable<int[]> LegsOf(Section[] path, Dictionary<Section, int[]> serving)
    {
        var able = serving[path[0]];
        foreach (var section in path.Skip(1))
        {
            var goingOn = Array.FindAll(able, serving[section].Contains);
            if (goingOn.Length == 0)
                yield return able;
            able = goingOn.Length > 0 ? goingOn : serving[section];
        }
        yield return able;
    }

    private double Objective(int[] lines, int[] headways, StaticAssignment assignment)
    {
        var passengers = problem.Model.Rules;
        var period = rules.End - rules.Start;
        double Frequency(LinesInUse use) => use.Lines.Sum(line => 1.0 / headways[line]);
        double Capacity(int line) => rules.FleetOf[rules.Lines[lines[line]][0]].Capacity;
        double PlacesASecond(LinesInUse use) => use.Lines.Sum(line => Capacity(line) / headways[line]);
        double Excess(LinesInUse load) => load.Passengers - PlacesASecond(load) * period;

        var waiting = assignment.Boardings.Sum(boarding => boarding.Passengers / (2 * Frequency(boarding)));
        var unserved = assignment.Loads.Select(Excess).Append(0).Max();
        var minutes = passengers.PassengerMinutes(waiting, 0, assignment.Transfers, unserved, 0);
        var cost = rules.Cost(rules.AtLatestOffsets(lines, headways));
        return weights.Cost * cost + weights.Time * minutes;
    }

    private StaticAssignment Assign(int[] lines)
    {
        var serving = LinesServing(lines);
        var boardings = new Dictionary<string, LinesInUse>();
        var transfers = 0.0;
        foreach (var (path, passengers) in journeys)
        {
            foreach (var (leg, able) in LegsOf(path, serving).Index())
            {
                var isChange = leg > 0;
                var weight = isChange ? problem.Model.Rules.TransferWeight : 1;
                var key = string.Join(' ', able);
                boardings[key] = new LinesInUse(
                    able,
                    boardings.GetValueOrDefault(key).Passengers + passengers * weight
                );
                if (isChange)
                    transfers += passengers;
            }
        }
        var sectionLoads = loads.Select(load => new LinesInUse(serving[load.Key], load.Value));
        return new StaticAssignment([.. boardings.Values], [.. sectionLoads], transfers);
    }

    private Dictionary<Section, int[]> LinesServing(int[] lines)
    {
        var uses =
            from line in lines.Index()
            from pattern in rules.Lines[line.Item]
            from section in rules.Patterns[pattern].Sections()
            group line.Index by section;
        return uses.ToDictionary(section => section.Key, section => section.Distinct().ToArray());
    }

    /// <param name="Lines">Any of which would do, as positions in the routing plan.</param>
    private readonly record struct LinesInUse(int[] Lines, double Passengers);

    /// <param name="Boardings">With those who are changing weighted by β.</param>
    /// <param name="Loads">One for each section that is travelled.</param>
    private sealed record StaticAssignment(LinesInUse[] Boardings, LinesInUse[] Loads, double Transfers);
}
