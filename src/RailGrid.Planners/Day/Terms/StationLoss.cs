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

    public override string Rule => LossRule.RuleName;

    public override Stage Stage => Stage.Stations;

    public override bool IsStubborn => true;

    public override void AddTo(ref Tally tally) => tally.Faults += IsTouched() ? Weight * Fault(taken: null) : 0;

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        var taken = new List<Spot>();
        if (Fault(taken) <= 0)
            return;
        Weight *= insistence;
        spots.AddRange(taken.Distinct());
    }

    private double Fault(List<Spot>? taken) =>
        Tally.Miss((int)Math.Ceiling(Steepness * (watched.MeanJourney(boards, trains, taken) - watched.Todays - most)));

    private bool IsTouched()
    {
        for (var route = 0; route < boards.Length; route++)
        {
            for (var ride = 0; ride < boards[route].Length; ride++)
            {
                var board = boards[route][ride];
                var wanted = watched.Routes[route].Rides[ride].Trains;
                if (board.IsOpen && board.Changing.From <= wanted.To && board.Changing.To >= wanted.From)
                    return true;
            }
        }
        return false;
    }
}
