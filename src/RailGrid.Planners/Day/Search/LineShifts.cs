using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Takes the conflicts out of a regular timetable by moving whole patterns a few minutes. Two lines that meet every
/// quarter of an hour cannot be parted train by train without losing their regularity.
/// </summary>
internal sealed class LineShifts
{
    /// <summary>In steps of the grid, either way.</summary>
    private const int Furthest = 10;

    /// <summary>As bad as moving this many trains by a step.</summary>
    private const int ConflictPrice = 60;
    private const int Trials = 30_000;
    private const double Hottest = 30 * ConflictPrice;
    private const double Coldest = 2;
    private readonly DayRules rules;
    private readonly int[][] times;

    /// <summary>
    /// By pattern: each other that it can meet, with their conflicts by how much later ours is moved.
    /// </summary>
    private readonly (int Other, int[] Conflicts)[][] meetings;

    public LineShifts(DayRules rules, ILookup<int, int> wished)
    {
        this.rules = rules;
        times = [.. rules.Patterns.Select((_, pattern) => wished[pattern].Select(rules.Nearest).ToArray())];
        meetings = [.. rules.Patterns.Select((_, pattern) => MeetingsOf(pattern).ToArray())];
    }

    /// <summary>By annealing, so each call may find another way. Without conflicts nothing moves.</summary>
    public ILookup<int, int> Parted(RandomStream random)
    {
        var shifts = new int[times.Length];
        var hasConflicts = Enumerable.Range(0, times.Length).Any(pattern => Price(pattern, 0, shifts) > 0);
        for (var trial = 0; hasConflicts && trial < Trials; trial++)
        {
            var temperature = Hottest * Math.Pow(Coldest / Hottest, (double)trial / Trials);
            var pattern = random.Below(times.Length);
            var shift = random.Between(-Furthest, Furthest);
            var worse = Price(pattern, shift, shifts) - Price(pattern, shifts[pattern], shifts);
            if (random.Chance(Math.Exp(-worse / temperature)))
                shifts[pattern] = shift;
        }
        var trains =
            from own in times.Index()
            from time in own.Item
            select new Departure(own.Index, time + shifts[own.Index] * rules.Step);
        return trains.ToLookup(train => train.Pattern, train => train.Time);
    }

    private int Price(int pattern, int shift, int[] shifts)
    {
        var price = times[pattern].Length * Math.Abs(shift);
        foreach (var (other, conflicts) in meetings[pattern])
            price += ConflictPrice * conflicts[shift - shifts[other] + 2 * Furthest];
        return price;
    }

    private IEnumerable<(int Other, int[] Conflicts)> MeetingsOf(int pattern)
    {
        foreach (
            var rivals in rules.Rivals[pattern].Where(rival => rival.Other != pattern).GroupBy(rival => rival.Other)
        )
        {
            var theirs = new TimeList();
            theirs.Merge(times[rivals.Key]);
            int Meeting(int time) =>
                rivals.Sum(rival =>
                    theirs.From(time - rival.Forbidden.From + 1) - theirs.From(time - rival.Forbidden.To)
                );
            var shifts = Enumerable.Range(-2 * Furthest, 4 * Furthest + 1);
            if (theirs.Count > 0)
            {
                yield return (
                    rivals.Key,
                    [.. shifts.Select(shift => times[pattern].Sum(time => Meeting(time + shift * rules.Step)))]
                );
            }
        }
    }
}
