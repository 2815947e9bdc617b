using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The wait that one terminus's short layovers cause, by passing lateness on. Any run more or fewer pairs all the later
/// ones anew, so it is always priced for the whole day.
/// </summary>
internal sealed class KnockOn(Board arrivals, Board departures, TurnExposure exposure, int turnaround, TrainPool trains)
    : Term(arrivals, departures)
{
    private readonly Board arrivals = arrivals;
    private readonly Board departures = departures;

    public override Stage Stage => Stage.Connections;

    /// <summary>A departure takes the set that has waited longest, as in <see cref="Circulation"/>.</summary>
    public override void AddTo(ref Tally tally)
    {
        var came = arrivals.Times;
        var goes = departures.Times;
        var (risk, rates) = exposure;
        var next = 0;
        double seconds = 0;
        for (var place = 0; place < goes.Length && next < came.Length; place++)
        {
            var slack = goes[place] - came[next] - turnaround;
            if (slack < 0)
                continue;
            if (slack < risk.Safe && IsTrip(arrivals, next) && IsTrip(departures, place))
                seconds += risk.Variance(slack) * rates[Math.Clamp(goes[place] / Clock.Hour, 0, rates.Length - 1)];
            next++;
        }
        tally.Seconds += seconds;
    }

    private bool IsTrip(Board board, int place) => !trains[board.Entries[place]].Course.IsEmpty;
}
