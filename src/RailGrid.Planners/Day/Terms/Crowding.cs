using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The wait of those whom a bundle's full trains leave behind on its busiest section, and the fast form of
/// <see cref="LoadRule"/>.
/// </summary>
internal sealed class Crowding(Board board, Crowd crowd, Patience patience, double margin) : RuleTerm(board)
{
    /// <summary>A queue is followed from this long before a change, and for this long after it.</summary>
    private const int Reach = 25 * Clock.Minute;

    /// <summary>A train that is 1% over its limit counts like a miss of this many seconds.</summary>
    private const int SecondsOfAPercent = 6;

    private readonly Curve passengers = crowd.Passengers;

    public override void AddTo(ref Tally tally)
    {
        if (crowd.Limits is not null)
            base.AddTo(ref tally);
        var times = Board.Times;
        var from = Board.Changing.From - Reach;
        var until = (Board.End < times.Length ? times[Board.End] : Board.Changing.To) + Reach;
        if (!crowd.IsBusy(from, until))
            return;
        var train = Board.First;
        while (train > 0 && times[train - 1] >= from)
            train--;
        var carried = train > 0 ? passengers.At(times[train - 1]) : 0;
        double seconds = 0;
        for (; train < times.Length && times[train] <= until; train++)
        {
            var come = passengers.At(times[train]);
            carried += crowd.Room;
            if (come <= carried)
            {
                carried = come;
            }
            else
            {
                seconds +=
                    (come - carried)
                    * Math.Min(Reach, train + 1 < times.Length ? times[train + 1] - times[train] : patience.Unserved);
            }
        }
        tally.Seconds += crowd.Weight * seconds;
    }

    protected override double Faults()
    {
        if (crowd.Limits is not { } limits)
            return 0;
        var times = Board.Times;
        double faults = 0;
        for (var next = Board.First; next <= Board.End && next < times.Length; next++)
        {
            var load = passengers.At(times[next]) - (next > 0 ? passengers.At(times[next - 1]) : 0);
            var most = margin * limits[passengers.Bins.Of(times[next])];
            if (load > most)
                faults += Tally.Miss(1 + (int)(100 * SecondsOfAPercent * (load / most - 1)));
        }
        return faults;
    }
}
