using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>Lists every legal duty of some pieces, if they are few.</summary>
/// <param name="isOpen">Asked of a piece.</param>
internal sealed class DutyListing(DutyGraph graph, Func<int, bool> isOpen, int most)
{
    /// <summary>For each duty that may be listed: how many beginnings of one are tried.</summary>
    private const int TriesADuty = 30;

    private readonly List<DutyColumn> duties = [];
    private readonly List<int> pieces = [];
    private long triesLeft = (long)TriesADuty * most;

    /// <summary>Null if there are too many.</summary>
    public List<DutyColumn>? All()
    {
        foreach (var starts in graph.Starts)
        {
            foreach (var (first, rideIn) in starts.Pieces.Zip(starts.RidesIn))
            {
                if (
                    isOpen(first)
                    && Label.Begin(graph.Rules, graph.Pieces[first], rideIn, out var label)
                    && !ListFrom(first, label, starts)
                )
                {
                    return null;
                }
            }
        }
        return duties;
    }

    /// <summary>False if it gives up.</summary>
    private bool ListFrom(int piece, in Label label, Starts starts)
    {
        triesLeft--;
        pieces.Add(piece);
        var rideHome = starts.RideHome[graph.Pieces[piece].To];
        var after = rideHome + graph.Rules.SignOff;
        if (rideHome < CrewRules.Unlimited && label.MaySignOffAt(graph.Rules, graph.Pieces[piece].End + after))
            duties.Add(new DutyColumn([.. pieces], label.Paid + after));
        if (duties.Count > most || triesLeft < 0)
            return false;

        foreach (var (next, gap) in graph.Onwards[piece])
        {
            var further = label;
            if (
                isOpen(next)
                && further.Add(graph.Rules, gap, graph.Pieces[next], starts.IsHome)
                && !ListFrom(next, further, starts)
            )
            {
                return false;
            }
        }
        pieces.RemoveAt(pieces.Count - 1);
        return true;
    }
}
