namespace RailGrid.Planners.Day;

/// <summary>The weighted time of those aboard a bundle's trains while their seats are full.</summary>
internal sealed class Discomfort(Board board, Standees standees) : Term(board)
{
    private readonly Board board = board;
    private readonly Curve passengers = standees.Busiest;

    public override void AddTo(ref Tally tally)
    {
        var times = board.Times;
        var carried = board.First > 0 ? passengers.At(times[board.First - 1]) : 0;
        for (var next = board.First; next <= board.End && next < times.Length; next++)
        {
            var come = passengers.At(times[next]);
            tally.Seconds += standees.SecondsOf(come - carried, times[next]);
            carried = come;
        }
    }
}
