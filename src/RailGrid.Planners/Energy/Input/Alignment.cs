using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Each section's length from <c>lines.csv</c>, with its gradient, speed limit and regeneration from <c>track.csv</c>.
/// </summary>
internal sealed class Alignment
{
    private const int MostFaultsListed = 20;

    /// <summary>
    /// Published times are rounded, so a trip of today's may seem too quick by these seconds or this share, and a
    /// line's usual time by half as much. Plans give such a run the time that it needs.
    /// </summary>
    private const int Rounding = Clock.Minute;
    private const double RoundingShare = 0.3;

    /// <summary>1 with a timetable, and 0 without.</summary>
    private readonly double forgiven;
    private readonly Network network;
    private readonly Traction traction;
    private readonly SectionProfile level;
    private readonly Dictionary<Section, SectionProfile> given;
    private readonly Dictionary<(Section, Pattern?), SectionProfile?> measured = [];
    private readonly OrderedDictionary<Section, Fault> faults = [];

    public Alignment(Scenario scenario, Traction traction)
    {
        network = scenario.Network;
        this.traction = traction;
        forgiven = scenario.Timetable.Length > 0 ? 1 : 0;
        var topSpeed = scenario.Get(EnergySettings.MaxSpeed) / Traction.KmhPerMetreASecond;
        level = new SectionProfile(Metres: 0, topSpeed, Gradient: 0, scenario.Get(EnergySettings.Regeneration));
        given = TrackFile.Read(scenario, level);
    }

    /// <summary>
    /// The section of a run that is scheduled to take <paramref name="seconds"/>. What is wrong with it waits for
    /// <see cref="RequireSound"/>.
    /// </summary>
    public SectionProfile Of(Section section, Pattern? own, int seconds, Location where) =>
        Of(section, own, seconds, where, forgiven);

    public void Examine(Pattern pattern)
    {
        foreach (var (call, section) in pattern.Sections().Index())
            Of(section, pattern, pattern.RunningTimeFrom(call), pattern.Where(call + 1), forgiven / 2);
    }

    public void RequireSound()
    {
        if (faults.Count > 0)
            throw new InputException([.. faults.Values.Take(MostFaultsListed)]);
    }

    private static SectionProfile Joined(List<SectionProfile> parts)
    {
        var metres = parts.Sum(part => part.Metres);
        var rise = parts.Sum(part => part.Gradient * part.Metres);
        return new SectionProfile(metres, parts.Min(part => part.SpeedLimit), rise / metres, parts[^1].Regeneration);
    }

    private SectionProfile Of(Section section, Pattern? own, int seconds, Location where, double leeway)
    {
        if (!measured.TryGetValue((section, own), out var profile))
        {
            profile = Measure(section, own);
            measured[(section, own)] = profile;
        }
        if (profile is null)
        {
            faults.TryAdd(section, NoDistance(section, where));

            // Any length will do, to go on and find the other faults.
            return level with
            {
                Metres = 1,
            };
        }
        if (
            seconds + leeway * Math.Max(Rounding, RoundingShare * seconds)
            < traction.ShortestRun(profile) - Traction.RoundingSeconds
        )
        {
            faults.TryAdd(section, TooQuick(section, profile, seconds, where));
        }
        return profile;
    }

    private Fault NoDistance(Section section, Location where) =>
        new(
            where,
            $"there is no distance from {network.Describe(section)}",
            $"Fill in km at both stations in {Pattern.File}; it counts from the line's first station, so it must rise"
        );

    private Fault TooQuick(Section section, SectionProfile profile, int seconds, Location where) =>
        new(
            where,
            $"no train can run the {profile.Metres:0} m from {network.Describe(section)} in {seconds} s: "
                + $"it needs {traction.ShortestRun(profile):0.0} s",
            $"Correct the time or km, raise {EnergySettings.MaxSpeed.Named}, "
                + $"{EnergySettings.Acceleration.Named} or {EnergySettings.Braking.Named}, "
                + $"or import the feed with a shorter dwell"
        );

    /// <summary>Along the first line that has the distances. A train that skips stops feels the means.</summary>
    private SectionProfile? Measure(Section section, Pattern? own)
    {
        foreach (var way in MostDirectWays(section, own))
        {
            var parts = PartsOf(way);
            if (parts.Exists(part => part.Metres <= 0))
                return null;
            if (!parts.Exists(part => double.IsNaN(part.Metres)))
                return Joined(parts);
        }
        return MostDirectWays(section, own).Any() ? null : AcrossLines(section);
    }

    /// <summary>For a train that passes from one line to another between two stops: along the quickest way.</summary>
    private SectionProfile? AcrossLines(Section section)
    {
        var reached = new TrackGraph(network.Patterns).QuickestFrom(section.From);
        if (!reached.ContainsKey(section.To))
            return null;
        var parts = new List<SectionProfile>();
        for (var station = section.To; station != section.From; station = reached[station].Previous)
        {
            if (Measure(new Section(reached[station].Previous, station), own: null) is not { } part)
                return null;
            parts.Insert(0, part);
        }
        return Joined(parts);
    }

    /// <summary>
    /// Of the lines that have both stations, those with the fewest calls between. Forwards comes before backwards, and
    /// then the train's own line before others.
    /// </summary>
    private IEnumerable<WayAlongLine> MostDirectWays(Section section, Pattern? own)
    {
        static IEnumerable<int> CallsAt(Pattern pattern, int station) =>
            Enumerable.Range(0, pattern.Calls.Length).Where(call => pattern.Calls[call].Station == station);

        WayAlongLine[] ways =
        [
            .. from pattern in network.Patterns
            from first in CallsAt(pattern, section.From)
            from last in CallsAt(pattern, section.To)
            select new WayAlongLine(pattern, first, last),
        ];
        var fewest = ways.Min(way => (int?)way.Sections);
        return ways.Where(way => way.Sections == fewest)
            .OrderBy(way => way.IsBackwards)
            .ThenBy(way => way.Pattern != own);
    }

    /// <summary>A part's length is NaN where a <c>km</c> is blank.</summary>
    private List<SectionProfile> PartsOf(WayAlongLine way)
    {
        var (pattern, first, last) = way;
        var step = way.IsBackwards ? -1 : 1;
        var parts = new List<SectionProfile>();
        for (var call = first; call != last; call += step)
        {
            var section = new Section(pattern.Calls[call].Station, pattern.Calls[call + step].Station);
            var km = (pattern.Km?[call + step] - pattern.Km?[call]) ?? double.NaN;
            var metres = Math.Round(1000 * step * km, 3);
            parts.Add(given.GetValueOrDefault(section, level) with { Metres = metres });
        }
        return parts;
    }

    /// <summary>From one call of a pattern to another, in either direction.</summary>
    private readonly record struct WayAlongLine(Pattern Pattern, int First, int Last)
    {
        public int Sections => Math.Abs(Last - First);

        public bool IsBackwards => Last < First;
    }
}
