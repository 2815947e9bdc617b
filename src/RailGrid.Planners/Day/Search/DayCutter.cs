using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Cuts a day into parts that are searched side by side: by corridor, and by hours. The cuts differ from round to
/// round, and depend on nothing but the plan and the seed.
/// </summary>
internal sealed class DayCutter(DayRules rules)
{
    /// <summary>With fewer, loading the day would take too much of a unit's time.</summary>
    private const int TrainsOfAPart = 300;

    /// <summary>Of corridors that are cut by hours together.</summary>
    private const int TrainsOfAGroup = 6 * TrainsOfAPart;

    /// <summary>A trip and its way back must mostly lie in one part.</summary>
    private const int FewestHours = 3;

    /// <summary>
    /// In one round of this many, no corridor is cut by hours. Only then can a trainset be moved from the morning to
    /// the evening, or be fetched at night.
    /// </summary>
    private const int WholeDayEvery = 3;

    /// <summary>A part gets no more steps than this many usual ones, so that none holds its round up.</summary>
    private const double MostSteps = 2;

    /// <summary>Each part with its trains. Their ranges hold when the lists are joined in this order.</summary>
    public List<(DayPart Part, List<TrainGene> Trains)> Cut(List<TrainGene> plan, int round, RandomStream random)
    {
        var parts = new List<(DayPart Part, List<TrainGene> Trains)>();
        var ofCorridor = plan.ToLookup(train => rules.Corridors.Of(train.Course));
        // A band of a clock face moves as a whole, and would be parted by any cut.
        var isByHours = round % WholeDayEvery != 0 && rules.ClockFace is null;

        // Lines that cross go together in every other cut by hours, so that they can also move together.
        var least = isByHours && random.Chance(0.5) ? TrainsOfAGroup : TrainsOfAPart / 2;
        foreach (var corridors in Groups(ofCorridor, least, random))
        {
            List<TrainGene> trains =
            [
                .. corridors.SelectMany(corridor => ofCorridor[corridor]).OrderBy(train => train.Departure),
            ];
            foreach (var hours in isByHours ? Hours(trains, random) : [DayPart.Always])
            {
                var own = trains.FindAll(train => hours.Contains(train.Departure));
                var first = parts.Count == 0 ? 0 : parts[^1].Part.Own.End;
                parts.Add((new DayPart(corridors, new TrainRange(first, first + own.Count), hours), own));
            }
        }
        return parts;
    }

    /// <summary>The trains that a part is given steps for.</summary>
    public static double Share(DayPart part) => Math.Min(part.Own.End - part.Own.First, MostSteps * TrainsOfAPart);

    /// <summary>At random, each with at least some trains if there are enough.</summary>
    private IEnumerable<int[]> Groups(ILookup<int, TrainGene> ofCorridor, int least, RandomStream random)
    {
        var group = new List<int>();
        foreach (var corridor in random.Shuffled(Enumerable.Range(0, rules.Corridors.Count)))
        {
            group.Add(corridor);
            if (group.Sum(own => ofCorridor[own].Count()) < least)
                continue;
            yield return [.. group];
            group.Clear();
        }
        if (group.Count > 0)
            yield return [.. group];
    }

    /// <summary>Spans with about as many trains each, which cover all time.</summary>
    private static List<TimeRange> Hours(List<TrainGene> trains, RandomStream random)
    {
        var longest = trains.Count == 0 ? 0 : (trains[^1].Departure - trains[0].Departure) / (FewestHours * Clock.Hour);
        var count = Math.Max(1, Math.Min(longest, (trains.Count + TrainsOfAPart / 2) / TrainsOfAPart));
        var phase = 0.8 * (random.Fraction() - 0.5);
        var cuts = Enumerable
            .Range(1, count - 1)
            .Select(cut => trains[(int)((cut + phase) * trains.Count / count)].Departure);
        int[] edges = [DayPart.Always.From, .. cuts.Distinct(), DayPart.Always.To + 1];
        return [.. edges.Zip(edges.Skip(1), (from, until) => new TimeRange(from, until - 1))];
    }
}
