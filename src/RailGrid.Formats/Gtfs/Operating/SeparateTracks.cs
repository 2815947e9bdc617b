using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds the sections on which today's lines cannot be sharing a track, such as express and local tracks or parallel
/// railways: their trains are there at the same time too often for rounding to explain it.
/// </summary>
internal static class SeparateTracks
{
    /// <summary>No signalling lets trains follow more closely than this.</summary>
    private const int Closest = 45;

    /// <summary>
    /// So many of the thinner line's trains, and this share of them, must be that close to one of the other's.
    /// </summary>
    private const int FewestMeetings = 3;

    private const double MeetingShare = 0.05;

    /// <summary>The lines, with a name for each track that is not a section's first.</summary>
    public static List<FoundLine> Name(List<FoundLine> lines, Trip[] day, Action<string> note)
    {
        var layout = new TrackLayout([.. lines.SelectMany(line => line.Patterns)]);
        var names = new Dictionary<(string Line, Section Section), string>();
        var routeOf = lines.ToDictionary(line => line.Name, line => line.Route);
        foreach (var section in day.SelectMany(layout.PassagesOf).GroupBy(passage => passage.Section.EitherWay()))
        {
            foreach (var (number, track) in Tracks([.. section.GroupBy(passage => passage.Trip.Line)]).Index().Skip(1))
            {
                // A line that does not run on the day goes with the others of its route.
                var idle = lines.Where(line =>
                    !section.Any(passage => passage.Trip.Line == line.Name)
                    && track.Exists(other => routeOf.GetValueOrDefault(other) == line.Route)
                );
                foreach (var line in track.Concat(idle.Select(line => line.Name)))
                    names[(line, section.Key)] = $"{number + 1}";
            }
        }
        if (names.Count == 0)
            return lines;

        var sections = names.Keys.Select(key => key.Section).Distinct().Count();
        note(
            $"Today's trains show that {Names.Some(names.Keys.Select(key => key.Line).Distinct())} have "
                + "tracks of their own "
                + $"between {sections:N0} pairs of stations. lines.csv names them in its track column."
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

    /// <summary>Greedily, the busiest line first: each takes the first track with no line that it meets.</summary>
    private static List<List<string>> Tracks(List<IGrouping<string, Passage>> lines)
    {
        var tracks = new List<List<IGrouping<string, Passage>>>();
        foreach (var line in lines.OrderByDescending(line => line.Count()))
        {
            if (tracks.Find(track => !track.Exists(other => Meet(line, other))) is { } free)
                free.Add(line);
            else
                tracks.Add([line]);
        }
        return tracks.ConvertAll(track => track.ConvertAll(line => line.Key));
    }

    private static bool Meet(IEnumerable<Passage> thinner, IEnumerable<Passage> busier)
    {
        var closest = new Headways(Closest, Closest);
        bool AreTogether(Passage ours, Passage theirs) =>
            ours.Section == theirs.Section
            && closest.Forbidden(theirs.Enters - ours.Enters, theirs.Leaves - ours.Leaves).Contains(0);
        var meetings = thinner.Count(ours => busier.Any(theirs => AreTogether(ours, theirs)));
        return meetings >= FewestMeetings && meetings >= MeetingShare * thinner.Count();
    }
}
