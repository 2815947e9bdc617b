using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds the sections on which today's lines cannot be sharing a track, such as express and local tracks or parallel
/// railways: their trains are there at the same time too often for rounding to explain it.
/// </summary>
internal static class SeparateTracks
{
    /// <summary>No signalling lets trains follow more closely than this.</summary>
    public const int Closest = 45;

    /// <summary>
    /// So many of the thinner line's trains, and this share of them, must be that close to one of the other's.
    /// </summary>
    private const int FewestMeetings = 3;

    private const double MeetingShare = 0.05;

    /// <summary>With this share it is the timetable's design, as at a timed change across a platform.</summary>
    private const double RegularShare = 0.3;

    /// <summary>The lines, with a name for each track that is not a section's first.</summary>
    public static List<FoundLine> Name(List<FoundLine> lines, Network network, Trip[] day, Action<Phrase> note)
    {
        var couplings = network.Portions.CouplingsOf(day);
        var trains = day.SelectMany(network.Track.PassagesOf)
            .Where(train => !couplings.IsCarried(train.Trip, train.Enters, train.Leaves));
        var sections = trains.GroupBy(passage => passage.Section.EitherWay());
        var tracksOf = sections.ToDictionary(
            section => section.Key,
            section => Tracks([.. section.GroupBy(passage => passage.Trip.Line)], MeetingShare)
        );
        var railwayOf = Railways(tracksOf.Values.SelectMany(tracks => tracks));

        // A track that is not there would make a plan that cannot be run. So where lines of one railway meet only now
        // and then, they keep one track unless the safety headway or the traffic would suffer.
        var lowersSafety = ServiceLimits.KeptHeadway(network, day) < ServiceLimits.LongestSafetyHeadway;
        bool IsParted(IGrouping<Section, Passage> section) =>
            lowersSafety
            || IsOverloaded(section)
            || Tracks([.. section.GroupBy(passage => passage.Trip.Line)], RegularShare).Count > 1
            || tracksOf[section.Key].Select(track => railwayOf[track[0]]).Distinct().Count() > 1;

        var names = new Dictionary<(string Line, Section Section), string>();
        var routeOf = lines.ToDictionary(line => line.Name, line => line.Route);
        foreach (var section in sections.Where(section => tracksOf[section.Key].Count > 1 && IsParted(section)))
        {
            foreach (var (number, track) in tracksOf[section.Key].Index().Skip(1))
            {
                // A line that does not run on the day goes with the others of its route.
                var routes = track.Select(line => routeOf[line]).ToHashSet();
                var idle = lines.Where(line =>
                    routes.Contains(line.Route) && !section.Any(passage => passage.Trip.Line == line.Name)
                );
                foreach (var line in track.Concat(idle.Select(line => line.Name)))
                    names[(line, section.Key)] = $"{number + 1}";
            }
        }
        if (names.Count == 0)
            return lines;

        var pairs = names.Keys.Select(key => key.Section).Distinct().Count();
        note(
            $"Today's trains show that {Names.Some(names.Keys.Select(key => key.Line).Distinct())} have "
                + "tracks of their own "
                + $"between {pairs:N0} pairs of stations. lines.csv names them in its track column."
        );
        Pattern Named(Pattern pattern)
        {
            string[] tracks =
            [
                "",
                .. pattern
                    .Sections()
                    .Select(section => names.GetValueOrDefault((pattern.Line, section.EitherWay()), "")),
            ];
            return tracks.Any(name => name.Length > 0) ? pattern with { Tracks = tracks } : pattern;
        }
        return lines.ConvertAll(line => line with { Patterns = Array.ConvertAll(line.Patterns, Named) });
    }

    /// <summary>For rounding to explain them.</summary>
    public static bool AreTooMany(int meetings, int trains, double share = MeetingShare) =>
        meetings >= FewestMeetings && meetings >= share * trains;

    /// <summary>
    /// By line: a name that is the same for all lines that share some track, or are joined by lines that do.
    /// </summary>
    private static Dictionary<string, string> Railways(IEnumerable<List<string>> tracks)
    {
        var railwayOf = new Dictionary<string, string>();
        foreach (var track in tracks)
        {
            var joined = track.Select(line => railwayOf.GetValueOrDefault(line, line)).ToHashSet();
            var members = railwayOf
                .Where(line => joined.Contains(line.Value))
                .Select(line => line.Key)
                .Concat(track)
                .ToList();
            members.ForEach(line => railwayOf[line] = track[0]);
        }
        return railwayOf;
    }

    /// <summary>Some hour has more trains than one track takes at the usual safety headway.</summary>
    private static bool IsOverloaded(IEnumerable<Passage> trains) =>
        trains
            .CountBy(train => (train.Section, train.Enters / Clock.Hour))
            .Any(hour => hour.Value * ServiceLimits.LongestSafetyHeadway > Clock.Hour);

    /// <summary>Greedily, the busiest line first: each takes the first track with no line that it meets.</summary>
    private static List<List<string>> Tracks(List<IGrouping<string, Passage>> lines, double share)
    {
        var tracks = new List<List<IGrouping<string, Passage>>>();
        foreach (var line in lines.OrderByDescending(line => line.Count()))
        {
            if (tracks.Find(track => !track.Exists(other => Meet(line, other, share))) is { } free)
                free.Add(line);
            else
                tracks.Add([line]);
        }
        return tracks.ConvertAll(track => track.ConvertAll(line => line.Key));
    }

    private static bool Meet(IEnumerable<Passage> thinner, IEnumerable<Passage> busier, double share)
    {
        var closest = new Headways(Closest, Closest);
        bool AreTogether(Passage ours, Passage theirs) =>
            ours.Section == theirs.Section
            && closest.Forbidden(theirs.Enters - ours.Enters, theirs.Leaves - ours.Leaves).Contains(0);
        var meetings = thinner.Count(ours => busier.Any(theirs => AreTogether(ours, theirs)));
        return AreTooMany(meetings, thinner.Count(), share);
    }
}
