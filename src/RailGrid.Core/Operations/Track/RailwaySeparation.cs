namespace RailGrid.Core;

/// <summary>
/// What passing places, single track and stations with one platform forbid between two trains. A search that knows only
/// the difference of their times takes works to last the whole period.
/// </summary>
internal sealed class RailwaySeparation(Scenario scenario)
{
    private readonly OperatingRules operating = scenario.Operating;

    /// <summary>
    /// The seconds by which our train cannot be moved, given one section of its way and one of the other's.
    /// </summary>
    public IEnumerable<TimeRange> Forbidden(Passage ours, Passage theirs)
    {
        foreach (var single in operating.SingleSections)
        {
            if (single.Covers(ours.Track) && single.Covers(theirs.Track) && ours.Section != theirs.Section)
                yield return single.Forbidden(ours, theirs);
        }

        var station = ours.Section.From;
        if (station != theirs.Section.From || ours.CameBy is null || theirs.CameBy is null)
            yield break;

        var arriving = theirs.DrawsUp - ours.DrawsUp;
        var leaving = theirs.Enters - ours.Enters;
        var keepOrder = operating.PassingPlaces.AreListed && !operating.PassingPlaces.HasPassingTrack(station);
        if (keepOrder && ours.CameBy == theirs.CameBy && ours.Track == theirs.Track && arriving != leaving)
            yield return new TimeRange(Math.Min(arriving, leaving), Math.Max(arriving, leaving));
        if (operating.Platforms.At(station) is { Usable: <= 1 } && Stops(ours) && Stops(theirs))
            yield return new TimeRange(theirs.DrawsUp - ours.Enters, theirs.Enters - ours.DrawsUp);
    }

    private static bool Stops(Passage train) =>
        train.Trip.Calls.Any(call =>
            call.Stops && (call.Station, call.Departure) == (train.Section.From, train.Enters)
        );
}
