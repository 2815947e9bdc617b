using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The search's form of <see cref="HeadwayRule"/> and <see cref="OvertakingRule"/>: the shared track of every two runs
/// that could meet, whether they belong to one day or, around midnight, to different days.
/// </summary>
internal sealed class SharedTrackFinder(Scenario scenario, Corridor corridor)
{
    private readonly WeekHeadways headways = new(scenario);
    private readonly TrainPath[] paths = corridor.Paths;

    /// <summary>For each train, the call at which it enters each section of its way.</summary>
    private readonly Dictionary<Section, int>[] entryCalls = Array.ConvertAll(corridor.Paths, EntryCalls);

    public IEnumerable<SharedTrack> All()
    {
        var mostDaysApart = MostDaysApart();
        for (var a = 0; a < paths.Length; a++)
        {
            for (var b = a + 1; b < paths.Length; b++)
            {
                for (var daysLater = -mostDaysApart; daysLater <= mostDaysApart; daysLater++)
                {
                    foreach (var track in Between(a, b, daysLater))
                        yield return track;
                }
            }
        }
    }

    private static Section SectionFrom(TrainPath path, int call) =>
        new(path.Calls[call].Station, path.Calls[call + 1].Station);

    private static Dictionary<Section, int> EntryCalls(TrainPath path) =>
        Enumerable.Range(0, path.LegFrom.Length).ToDictionary(call => SectionFrom(path, call));

    /// <summary>Whether the follower keeps a gap, in steps, at any times that the two may have.</summary>
    private static bool AlwaysFollows(TrainPath leader, TrainPath follower, int gap) =>
        follower.AnyPeriod.First - (leader.AnyPeriod.Last + leader.TotalSlack) >= gap;

    /// <summary>Where one section follows another with no stop of either train between, the stricter holds.</summary>
    private static void Extend(List<Spacing> track, Spacing next)
    {
        if (track is not [.., var last] || last.LegA != next.LegA || last.LegB != next.LegB)
        {
            track.Add(next);
            return;
        }
        track[^1] = last with { Ahead = Math.Max(last.Ahead, next.Ahead), Behind = Math.Max(last.Behind, next.Behind) };
    }

    /// <summary>0 if each day's last train has surely cleared the line before the next day's first leaves.</summary>
    private int MostDaysApart()
    {
        var periods = corridor.Periods;
        var longestTrip = paths.Max(path => path.Calls[^1].Arrival + path.TotalSlack * corridor.StepSeconds);
        var longestHeadway = headways.Longest.Shortfall(entryGap: 0, exitGap: 0);
        return (periods.Count * periods.Length + longestTrip + longestHeadway) / Clock.Day;
    }

    /// <summary>Between A's runs of one day and B's runs of some days later.</summary>
    private IEnumerable<SharedTrack> Between(int a, int b, int daysLater)
    {
        var trainA = corridor.Planned(a);
        var trainB = corridor.Planned(b);
        if (!trainA.IsFollowedBy(trainB, daysLater))
            yield break;

        // A day need not be a whole number of steps, so it is added before the spacings are rounded.
        var pair = new RunPair(paths[a], paths[b], daysLater * Clock.Day);
        foreach (var spacings in SpacingsByTrack(pair, entryCalls[a]))
        {
            // Periodic runs share their numbers (g8, g9), so only the count of periods between two runs matters.
            for (var periodsLater = 1 - trainA.Trips.Length; periodsLater < trainB.Trips.Length; periodsLater++)
            {
                var stepsLater = periodsLater * corridor.PeriodSteps;
                Spacing[] shifted = [.. spacings.Select(spacing => spacing.WithBLater(stepsLater))];
                var aAlwaysLeads = shifted.All(spacing => AlwaysFollows(pair.A, pair.B, spacing.Ahead));
                var bAlwaysLeads = shifted.All(spacing => AlwaysFollows(pair.B, pair.A, spacing.Behind));
                if (!aAlwaysLeads && !bAlwaysLeads)
                {
                    yield return new SharedTrack(
                        a,
                        b,
                        pair.SecondsLater + periodsLater * corridor.Periods.Length,
                        shifted
                    );
                }
            }
        }
    }

    /// <summary>
    /// Follows B's way. A new track begins wherever it joins A's, and wherever the two could change places.
    /// </summary>
    private List<List<Spacing>> SpacingsByTrack(RunPair pair, Dictionary<Section, int> entryCallsOfA)
    {
        var tracks = new List<List<Spacing>>();
        for (var callB = 0; callB < pair.B.LegFrom.Length; callB++)
        {
            if (!entryCallsOfA.TryGetValue(SectionFrom(pair.B, callB), out var callA))
                continue;
            var next = OnSection(pair, callA, callB);
            var neitherStartsHere = callA > 0 && callB > 0;
            var hasPassingTrack = scenario.Operating.PassingPlaces.HasPassingTrack(pair.A.Calls[callA].Station);
            if (neitherStartsHere && SectionFrom(pair.A, callA - 1) == SectionFrom(pair.B, callB - 1))
            {
                var last = tracks[^1][^1];
                if (hasPassingTrack && (last.LetsAFallBehind(next, pair.A) || last.LetsBFallBehind(next, pair.B)))
                    tracks.Add([]);
            }
            else if (neitherStartsHere && !hasPassingTrack)
            {
                tracks.Add([AtJunction(pair, callA, callB)]);
            }
            else
            {
                tracks.Add([]);
            }
            Extend(tracks[^1], next);
        }
        return tracks;
    }

    private Spacing OnSection(RunPair pair, int callA, int callB)
    {
        var entryGap = pair.DepartureGap(callA, callB);
        var exitGap = pair.ArrivalGap(callA + 1, callB + 1);
        var own = headways.On(SectionFrom(pair.A, callA));
        var ahead = StepsOfAtLeast(own.Shortfall(entryGap, exitGap));
        var behind = StepsOfAtLeast(own.Shortfall(-entryGap, -exitGap));
        return new Spacing(pair.A.LegFrom[callA], pair.B.LegFrom[callB], ahead, behind);
    }

    /// <summary>Where two lines join without a passing track, trains leave in the order in which they came.</summary>
    private Spacing AtJunction(RunPair pair, int callA, int callB)
    {
        var gap = pair.ArrivalGap(callA, callB);
        var ahead = StepsOfAtLeast(-gap);
        var behind = StepsOfAtLeast(gap);
        return new Spacing(pair.A.LegFrom[callA - 1], pair.B.LegFrom[callB - 1], ahead, behind);
    }

    private int StepsOfAtLeast(int seconds) => (int)Math.Ceiling((double)seconds / corridor.StepSeconds);

    /// <summary>
    /// Two runs with the least dwells, of which B leaves some seconds after A. Gaps are B's less A's.
    /// </summary>
    private readonly record struct RunPair(TrainPath A, TrainPath B, int SecondsLater)
    {
        public int DepartureGap(int callA, int callB) =>
            B.Calls[callB].Departure + SecondsLater - A.Calls[callA].Departure;

        public int ArrivalGap(int callA, int callB) => B.Calls[callB].Arrival + SecondsLater - A.Calls[callA].Arrival;
    }
}
