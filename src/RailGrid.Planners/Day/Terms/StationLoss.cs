using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="LossRule"/>, for one station and hour.</summary>
/// <param name="boards">By route and ride.</param>
/// <param name="most">The loss to aim below.</param>
internal sealed class StationLoss(WatchedHour watched, Board[][] boards, double most, TrainPool trains)
    : Term([.. boards.SelectMany(route => route).Distinct()])
{
    /// <summary>A second on the mean of a whole hour takes as much mending as this many on one train.</summary>
    private const int Steepness = 6;

    /// <summary>By route: as it was last followed. A move touches few of them.</summary>
    private readonly WatchedTime[] times = new WatchedTime[boards.Length];

    /// <summary>By route: no move, kept or undone, has touched it since.</summary>
    private readonly bool[] isCurrent = new bool[boards.Length];

    public override string Rule => LossRule.RuleName;

    public override Stage Stage => Stage.Stations;

    public override bool IsStubborn => true;

    public override void AddTo(ref Tally tally)
    {
        if (!IsTouched())
            return;
        for (var route = 0; route < boards.Length; route++)
        {
            var isTouched = watched.Routes[route].IsTouched(boards[route]);
            if (isTouched || !isCurrent[route])
                times[route] = watched.Routes[route].Time(boards[route], trains);
            isCurrent[route] = !isTouched;
        }
        tally.Faults += Weight * Fault(times);
    }

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        var taken = new List<Spot>();
        if (Fault([.. watched.Routes.Zip(boards, (route, own) => route.Time(own, trains, taken))]) <= 0)
            return;
        Weight *= insistence;
        spots.AddRange(taken.Distinct());
    }

    private double Fault(WatchedTime[] byRoute) =>
        Tally.Miss((int)Math.Ceiling(Steepness * (WatchedTime.MeanOf(byRoute) - watched.Todays - most)));

    private bool IsTouched()
    {
        for (var route = 0; route < boards.Length; route++)
        {
            if (watched.Routes[route].IsTouched(boards[route]))
                return true;
        }
        return false;
    }
}
