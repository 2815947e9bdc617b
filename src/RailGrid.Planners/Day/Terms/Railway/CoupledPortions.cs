using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Each train of a portion's course has its partner. Moves keep them together, but two plans that are crossed may not.
/// </summary>
/// <param name="leading">By when they leave together, as is <paramref name="carried"/>.</param>
internal sealed class CoupledPortions(Board leading, Board carried, int sections, TrainPool trains)
    : Term(leading, carried)
{
    /// <summary>A portion that runs alone would hold no track, and cost nothing.</summary>
    private const double FaultOfAStray = 10;

    public override void AddTo(ref Tally tally)
    {
        var changing = Changing();
        tally.Faults += FaultOfAStray * (Strays(leading, changing, null) + Strays(carried, changing, null));
    }

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        Strays(leading, DayPart.Always, spots);
        Strays(carried, DayPart.Always, spots);
    }

    /// <summary>Null if it has none.</summary>
    public Train? PartnerOf(Train train, int call, bool isCarried)
    {
        var moment = Moment.Departure(call);
        var others = isCarried ? leading : carried;
        for (
            var place = others.From(train[moment]);
            place < others.Count && others.Times[place] == train[moment];
            place++
        )
        {
            var entry = others.Entries[place];
            if (
                trains[entry]
                    .Times.AsSpan(entry.Moment.Index, 2 * sections)
                    .SequenceEqual(train.Times.AsSpan(moment.Index, 2 * sections))
            )
            {
                return trains[entry];
            }
        }
        return null;
    }

    private int Strays(Board board, TimeRange times, List<Spot>? spots)
    {
        var strays = 0;
        for (var place = board.From(times.From); place < board.Count && board.Times[place] <= times.To; place++)
        {
            var entry = board.Entries[place];
            if (PartnerOf(trains[entry], entry.Moment.Call, board == carried) is not null)
                continue;
            strays++;
            spots?.Add(Spot.Of(trains[entry]));
        }
        return strays;
    }
}
