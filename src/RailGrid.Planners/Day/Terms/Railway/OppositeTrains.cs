using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="SingleTrackRule"/>, on one section. Its board has both directions, by when they take it.
/// </summary>
internal sealed class OppositeTrains(Board board, SingleSection single, TrainPool trains)
    : SuccessionTerm(board, trains)
{
    public override string Rule => SingleTrackRule.RuleName;
    public override Stage Stage => Stage.Track;
    public override bool IsStubborn => true;

    /// <summary>A train that stands at a halt already holds the section beyond.</summary>
    public static Moment Taking(SingleSection single, Course course, int call) =>
        call > 0 && single.IsHalt(course.Stations[call]) ? Moment.Arrival(call) : Moment.Departure(call);

    /// <summary>When the opposite of a train on its board may take the section.</summary>
    public int Freed(Entry entry)
    {
        var train = Trains[entry];
        var call = entry.Moment.Call + 1;
        var station = train.Course.Stations[call];
        return train[single.IsHalt(station) ? Moment.Departure(call) : Moment.Arrival(call)] + single.MarginAt(station);
    }

    protected override double Miss(int ahead, int behind, int later)
    {
        var first = Board.Entries[ahead];
        var second = Board.Entries[behind];
        if (Trains[first].Course.Stations[first.Moment.Call] == Trains[second].Course.Stations[second.Moment.Call])
            return 0;
        var taken = Trains[first][first.Moment] + Board.Times[behind] + later - Board.Times[ahead];
        return Tally.Miss(single.Shortfall(Freed(first), taken));
    }
}
