using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// Has timetables checked and judged, and then seats the passengers of today and of those that make the front.
/// </summary>
internal sealed class WeekFinishing(WeekProblem problem, CorridorSearch[] searches)
{
    /// <summary>A hole in the service is what people remember, so here it counts this many times.</summary>
    private const double HoleAversion = 6;

    /// <summary>By rising penalty.</summary>
    public List<EvaluatedWeek> Front { get; } = [];

    /// <summary>An index into <see cref="Front"/>.</summary>
    public int Recommended { get; private set; }

    public EvaluatedWeek? Today { get; private set; }

    public IEnumerable<Round> Rounds(IEnumerable<int[][]> candidates)
    {
        var distinct = candidates.DistinctBy(times => string.Join(' ', times.SelectMany(own => own))).ToList();
        int[][][] today = problem.Today is null
            ? []
            :
            [
                [],
            ];
        var reviews = new Dictionary<int[][], WeekReview>();
        yield return new Round(
            distinct.Concat(today).Select(times => problem.Review.Unit(times, review => reviews[times] = review))
        );

        var todays = today.Select(times => reviews[times]).SingleOrDefault();
        distinct = WithinPlatforms(distinct, reviews);
        int[][][] inOrder = [.. distinct.OrderBy(Cost).ThenBy(times => reviews[times].WaitMinutes)];
        var recommended = inOrder.MinBy(times => Rank(Cost(times), reviews[times], todays))!;
        var front = new List<int[][]>();
        foreach (var times in inOrder)
        {
            if (
                times == recommended
                || front.TrueForAll(kept => reviews[times].WaitMinutes < reviews[kept].WaitMinutes)
            )
            {
                front.Add(times);
            }
        }
        Recommended = front.IndexOf(recommended);

        var loads = front.Concat(today).ToDictionary(times => times, _ => new List<DayLoads>());
        yield return new Round(front.Concat(today).SelectMany(times => problem.Seating(times, loads[times])));

        EvaluatedWeek Evaluated(int[][] times) => new(times, reviews[times], [.. loads[times]]);
        Front.AddRange(front.Select(Evaluated));
        Today = today.Select(Evaluated).SingleOrDefault();
    }

    /// <summary>
    /// The least is recommended: a plan whose trainsets fit, then one with no more waiting than today, and then the
    /// least penalty with waiting and holes priced in.
    /// </summary>
    private (bool, bool, double) Rank(long cost, WeekReview review, WeekReview? today)
    {
        var price = problem.Scenario.Get(WeekSettings.WaitPenalty) / problem.Plan.Trainload;
        var isWorseThanToday = price > 0 && review.WaitMinutes > today?.WaitMinutes;
        var minutes = review.WaitMinutes + HoleAversion * review.HoleMinutes;
        return (review.Circulation!.Faults.Length > 0, isWorseThanToday, PenaltyRates.Points(cost) + price * minutes);
    }

    /// <summary>The search does not see platforms, so only the timetables that happen to fit them are kept.</summary>
    private List<int[][]> WithinPlatforms(List<int[][]> candidates, Dictionary<int[][], WeekReview> reviews)
    {
        var crowded = candidates.ConvertAll(times => problem.Trainsets.WithoutPlatform(reviews[times].Circulation!));
        var fitting = candidates.Where((_, index) => crowded[index] is null).ToList();
        return fitting.Count > 0 ? fitting : throw Unplannable.Because(crowded[0]!, "week");
    }

    private long Cost(int[][] times) => searches.Sum(search => search.CostOf(times[search.Index]));
}
