namespace RailGrid.Planners.Day;

/// <summary>The wait of those who come evenly for any train of a bundle.</summary>
internal sealed class Waiting(Board board, PlatformQueue queue, Patience patience) : Term(board)
{
    private readonly Board board = board;
    private readonly Curve arrivals = queue.Arrivals;

    public override void AddTo(ref Tally tally)
    {
        var times = board.Times;
        var previous = board.First > 0 ? times[board.First - 1] : arrivals.Start;
        var (come, waited) = arrivals.WithWait(previous);
        double seconds = 0;
        for (var next = board.First; next <= board.End && next < times.Length; next++)
        {
            if (times[next] - previous > patience.Longest)
            {
                previous = times[next] - patience.Longest;
                seconds += (arrivals.At(previous) - come) * patience.Longest;
                (come, waited) = arrivals.WithWait(previous);
            }
            var (comeNow, waitedNow) = arrivals.WithWait(times[next]);
            seconds += waitedNow - waited - come * (times[next] - previous);
            previous = times[next];
            come = comeNow;
            waited = waitedNow;
        }
        tally.Seconds += queue.Share * seconds;
        if (board.End == times.Length)
            tally.Seconds += (arrivals.Total - come) * patience.Unserved;
    }
}
