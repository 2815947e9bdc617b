namespace RailGrid.Planners.ClockFace;

/// <summary>The quickest timetable without a fault, for each number of trainsets.</summary>
internal sealed class BestByFleet
{
    private readonly SortedDictionary<int, Timed> best = [];

    /// <summary>From the fewest trainsets on.</summary>
    public IEnumerable<Timed> All => best.Values;

    public int Count => best.Count;

    /// <summary>Those that are quicker than any with fewer.</summary>
    public List<Timed> Front()
    {
        var front = new List<Timed>();
        foreach (var timed in All)
        {
            if (front.Count == 0 || timed.Score.TravelTime < front[^1].Score.TravelTime)
                front.Add(timed);
        }
        return front;
    }

    /// <param name="times">They are copied if they are kept.</param>
    public void Offer(int[] times, Score score)
    {
        var fleet = (int)Math.Round(score.Trainsets);
        if (score.Faults == 0 && !(best.GetValueOrDefault(fleet)?.Score.TravelTime <= score.TravelTime))
            best[fleet] = new Timed([.. times], score);
    }
}
