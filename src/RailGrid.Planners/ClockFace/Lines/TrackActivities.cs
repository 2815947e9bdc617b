using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// The rules of the track as limits between departures. Between two stops, a train's times are fixed.
/// </summary>
internal sealed class TrackActivities(Scenario scenario, EventBuilder builder)
{
    private readonly int headway = Math.Max(1, scenario.Get(ScenarioSettings.SafetyHeadway));
    private readonly Location ofHeadway = scenario.Settings.Where(ScenarioSettings.SafetyHeadway);

    public void Add()
    {
        var uses = builder.Trains.SelectMany(UsesOf).ToList();
        foreach (var track in uses.GroupBy(use => use.Passage.Track))
        {
            RequireRoom(track.Key, track.Count());
            foreach (var (one, other) in Pairs([.. track]))
            {
                KeepApart(one, other);
                KeepInOrder(one, other);
                KeepInOrder(other, one);
            }
        }

        foreach (var single in scenario.Operating.SingleSections)
        {
            var pairs = Pairs(uses.FindAll(use => single.Covers(use.Passage.Track)));
            foreach (var (one, other) in pairs.Where(pair => pair.One.Passage.Section != pair.Other.Passage.Section))
                TakeTurns(single, one, other);
        }
    }

    private static IEnumerable<(Use One, Use Other)> Pairs(List<Use> uses) =>
        uses.SelectMany((_, place) => uses.Skip(place + 1), (one, other) => (one, other));

    private IEnumerable<Use> UsesOf(CycleTrain train)
    {
        var calls = train.Pattern.Calls;
        var call = 0;
        foreach (var passage in scenario.Network.Track.PassagesOf(train.Pattern.TripAt(0)))
        {
            yield return new Use(train, call, passage.Later(-calls[call].Departure));
            call += passage.Section.To == calls[call + 1].Station ? 1 : 0;
        }
    }

    /// <summary>A solver would take long to find out that there are simply too many.</summary>
    private void RequireRoom(Track track, int trains)
    {
        if (trains * headway <= builder.Cycle.Seconds)
            return;
        throw new InfeasibleException(
            ofHeadway,
            $"{scenario.Network.Describe(track.Section)} would have "
                + $"{trains * (double)Clock.Hour / builder.Cycle.Seconds:0.##} trains "
                + $"an hour, and {ScenarioSettings.SafetyHeadway.Named} = {headway} leaves room for "
                + $"{Clock.Hour / headway}",
            $"Lower {ClockFaceSettings.Trains.Named}, or the safety headway"
        );
    }

    private void KeepApart(Use one, Use other)
    {
        var forbidden = new Headways(headway, headway).Forbidden(
            one.Passage.Enters - other.Passage.Enters,
            one.Passage.Leaves - other.Passage.Leaves
        );
        var words =
            $"the safety headway between {one.Train} and {other.Train} from "
            + $"{scenario.Network.Describe(one.Passage.Section)}";
        Forbid(one.Departure, other.Departure, forbidden, words, ofHeadway);
    }

    /// <summary>Where the first stands so long that the second could come after it and leave before it.</summary>
    private void KeepInOrder(Use standing, Use passing)
    {
        var places = scenario.Operating.PassingPlaces;
        var station = standing.Passage.Section.From;
        var stopsThere = standing.Call > 0 && standing.Passage.Enters == 0;
        if (
            !stopsThere
            || !places.AreListed
            || places.HasPassingTrack(station)
            || standing.Passage.CameBy != passing.Passage.CameBy
        )
        {
            return;
        }

        // Counted from the first one's arrival to the second one's leaving.
        var longestStand = standing.Dwell + scenario.Get(DaySettings.MaxHold);
        var overtaking = new TimeRange(headway + passing.Dwell, longestStand - headway);
        var words = $"that {passing.Train} cannot pass {standing.Train} at {scenario.Network.Stations[station].Name}";
        if (!overtaking.IsEmpty)
        {
            Forbid(
                standing.Train.Arrival(standing.Call),
                passing.Departure,
                overtaking.Shifted(-passing.Passage.Enters),
                words,
                new(PassingPlaces.Shape.File)
            );
        }
    }

    private void TakeTurns(SingleSection single, Use one, Use other)
    {
        var words =
            $"that {one.Train} and {other.Train} share the single track from "
            + $"{scenario.Network.Describe(single.Between)}";
        Forbid(one.Departure, other.Departure, single.Forbidden(other.Passage, one.Passage), words, single.Where);
    }

    /// <param name="seconds">By which the second event may not follow the first.</param>
    private void Forbid(int from, int to, TimeRange seconds, string words, Location where) =>
        builder.Limit(
            ActivityKind.Other,
            from,
            to,
            new(seconds.To + 1, seconds.From - 1 + builder.Cycle.Seconds),
            words,
            where
        );

    /// <param name="Call">The last at which the train stopped.</param>
    /// <param name="Passage">With times from its departure there.</param>
    private sealed record Use(CycleTrain Train, int Call, Passage Passage)
    {
        public int Departure => Train.Departure(Call);

        public int Dwell => Passage.Enters - Passage.DrawsUp;
    }
}
