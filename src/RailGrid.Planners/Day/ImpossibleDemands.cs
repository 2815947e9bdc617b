using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Refuses what no plan could do, with the rule and the place that bind, before any search is spent on it.
/// </summary>
internal sealed class ImpossibleDemands(Scenario scenario, DayRules rules)
{
    /// <summary>Below this many gaps of steady service, the bound on the fleet does not hold.</summary>
    private const int SteadyGaps = 4;

    /// <summary>
    /// Where passengers have a choice of routes, another plan may spread them, so a crowd must be this much too large.
    /// </summary>
    private const double Doubt = 1.15;

    /// <summary>Track and trainsets, from the longest headways alone.</summary>
    public void Refuse()
    {
        RefuseCrowdedTrack();
        var all = Enumerable.Range(0, rules.Mains).ToList();
        if (scenario.Get(DaySettings.MaxTrainsets) is { } cap && cap < FewestTrainsets(all))
        {
            throw new InfeasibleException(
                scenario.Settings.Where(DaySettings.MaxTrainsets),
                $"{DaySettings.MaxTrainsets.Named} ({cap}) is too few: "
                    + $"{Thinnest(all)} takes at least {FewestTrainsets(all)}",
                "Raise one of the two"
            );
        }
        foreach (var mains in all.GroupBy(pattern => scenario.Operating.Fleets.Of(rules.Patterns[pattern])))
            RefuseSmallFleet(mains.Key, [.. mains]);
    }

    /// <summary>An hour in which more want to cross a section than trains at the least headway may carry.</summary>
    public void RefuseLoadLimits(SectionLoads loads)
    {
        var limits = LoadRule.LimitsOf(scenario);
        foreach (var section in loads.Sections)
        {
            foreach (var standard in limits[section])
                RefuseLoadLimit(standard, section, time => loads.CrossingBy(section, time));
        }
    }

    /// <summary>For this long, each of some patterns runs over all of its sections.</summary>
    private int SteadyTime(IReadOnlyList<int> mains) =>
        mains.Min(pattern => rules.Limits[pattern].Last)
        - mains.Max(pattern => rules.Limits[pattern].First + rules.Patterns[pattern].Duration());

    private Phrase Thinnest(IReadOnlyList<int> mains) =>
        mains.All(pattern => rules.Limits[pattern].MaxGap == rules.MaxGap)
            ? (Phrase)$"a train every {DaySettings.MaxHeadway.Named} ({rules.MaxGap})"
            : "a train at its line's longest headway";

    /// <summary>Every trip that is under way, or turning, needs a set.</summary>
    private int FewestTrainsets(IReadOnlyList<int> mains)
    {
        if (
            SteadyTime(mains)
            <= mains.Max(pattern => rules.Courses[pattern].Fleet.Turnaround + SteadyGaps * rules.Limits[pattern].MaxGap)
        )
        {
            return 0;
        }
        return (int)
            mains.Sum(pattern =>
                (double)(
                    rules.Patterns[pattern].Duration()
                    + (RunsThrough(pattern) ? 0 : rules.Courses[pattern].Fleet.Turnaround)
                ) / rules.Limits[pattern].MaxGap
            );
    }

    private bool RunsThrough(int pattern) =>
        scenario.Network.Through.After(LineWay.Of(rules.Patterns[pattern]), rules.Courses[pattern].To).Any();

    /// <summary>A line that may be carried as a portion need take no track of its own.</summary>
    private void RefuseCrowdedTrack()
    {
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);
        var uses = Enumerable
            .Range(0, rules.Mains)
            .Where(pattern =>
                !scenario.Network.Portions.All.Any(portion => portion.WithLine == rules.Patterns[pattern].Line)
            )
            .SelectMany(
                pattern => scenario.Network.Track.PassagesOf(rules.Patterns[pattern].TripAt(0)),
                (pattern, passage) => (pattern, passage.Track)
            );
        foreach (
            var users in uses.GroupBy(use => use.Track, use => use.pattern).OrderByDescending(users => users.Count())
        )
        {
            var steady = SteadyTime([.. users]);
            var trains = users.Sum(pattern => (long)(steady / rules.Limits[pattern].MaxGap));
            if (steady <= 0 || trains * safety <= steady + safety)
                continue;
            var lines = string.Join(", ", users.Select(pattern => rules.Patterns[pattern].Line));
            throw new InfeasibleException(
                scenario.Settings.Where(DaySettings.MaxHeadway),
                $"{lines} all run from {scenario.Network.Describe(users.Key.Section)}, "
                    + $"and cannot each have {Thinnest([.. users])} while keeping "
                    + $"{ScenarioSettings.SafetyHeadway.Named} ({safety})",
                $"Raise the longest headway, or move a line to {DaySettings.ExtraLines.Named}"
            );
        }
    }

    private void RefuseSmallFleet(Fleet fleet, int[] mains)
    {
        var fewest = Math.Max(1, FewestTrainsets(mains));
        var need = $"{Thinnest(mains)} takes at least {fewest} trainsets of '{fleet.Name}'";
        if (fleet.Trainsets < fewest)
        {
            throw new InfeasibleException(
                fleet.Where,
                $"{need}, and it has {fleet.Trainsets}",
                "Raise its trainsets, or the longest headway"
            );
        }
        if (scenario.Operating.Stabling is not { } stabling)
            return;

        var places = stabling.Places.Where(new FleetTrack(fleet).Serves).ToList();
        var room = places.Sum(stabling.RoomAt);
        if (room >= fewest)
            return;
        var names = Names.Some(places.Select(station => scenario.Network.Stations[station].Name));
        var has =
            places.Count == 0 ? "no stabling place lies on its lines" : $"its stabling ({names}) has room for {room}";
        throw new InfeasibleException(
            new(Stabling.Shape.File),
            $"{need}, and {has}",
            "Add stabling, or raise the longest headway"
        );
    }

    /// <param name="crossingBy">Those who want to have crossed by a time of day.</param>
    private void RefuseLoadLimit(Standard standard, Section section, Func<int, double> crossingBy)
    {
        // A train is never more than full, whatever the crowd.
        if (standard.MaxLoadPercent is not (< 100 and { } percent))
            return;
        var over = rules.TripCourses.SelectMany(course => course.Tracks, (course, track) => (course, track));
        var uses = over.Where(use => use.track.Section == section).ToList();
        var capacity = uses.Max(use => use.course.Fleet.Capacity);
        var tracks = uses.DistinctBy(use => use.track).Count();
        var lines = uses.Select(use => use.course.Pattern.Line).Distinct();
        var ofLines = lines.Sum(line => 1.0 / rules.LimitsOf(line).MinGap);
        var perSecond = Math.Min(ofLines, (double)tracks / Math.Max(1, scenario.Get(ScenarioSettings.SafetyHeadway)));

        var length = Math.Min(Clock.Hour, standard.End - standard.Start);
        var mayCarry = (perSecond * length + 1) * capacity * percent / 100;
        var start = Departures
            .Until(standard.Start, 5 * Clock.Minute, standard.End - length)
            .Times()
            .MaxBy(time => crossingBy(time + length) - crossingBy(time));
        var crowd = crossingBy(start + length) - crossingBy(start);
        if (crowd <= Doubt * mayCarry)
            return;
        throw new InfeasibleException(
            standard.Where,
            $"max_load_pct ({percent}) cannot be met from {scenario.Network.Describe(section)}: "
                + $"{crowd:N0} passengers come from {Clock.Short(start)} to {Clock.Short(start + length)}, "
                + $"and trains at the least headway ({1 / perSecond:0} s) may carry {mayCarry:N0}",
            "Raise it or the capacity, or lower the least headway"
        );
    }
}
