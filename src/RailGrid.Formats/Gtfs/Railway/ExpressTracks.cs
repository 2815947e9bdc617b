using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Finds the expresses that cannot be on the stopping trains' track, since today they run beside them or pass them
/// between stations.
/// </summary>
internal static class ExpressTracks
{
    private const string Suffix = "fast";

    /// <summary>The lines, with a name for the track of each such run.</summary>
    /// <param name="network">With expresses laid over the sections that they pass.</param>
    public static List<FoundLine> Name(List<FoundLine> lines, Network network, Trip[] day, Action<Phrase> note)
    {
        var occupation = new Occupation(network, day, Recurrence.Once, Days.None);
        var closest = new Headways(SeparateTracks.Closest, SeparateTracks.Closest);
        var meetings = occupation
            .Within(SeparateTracks.Closest)
            .Where(pair => closest.Shortfall(pair.EntryGap, pair.ExitGap) > 0);

        Track? RunOf(Passage passage)
        {
            var calls = passage.Trip.Calls;
            var from = Math.Min(calls.Length - 2, Array.FindLastIndex(calls, call => call.Departure <= passage.Enters));
            var track = network.Track.TrackOf(
                passage.Trip.Line,
                new Section(calls[from].Station, calls[from + 1].Station)
            );
            return network.Track.SkipsStations(track) ? track with { Section = track.Section.EitherWay() } : null;
        }
        Dictionary<Track, int> Trains(IEnumerable<Passage> passages) =>
            passages
                .Select(passage => (Run: RunOf(passage), passage.Trip.Name))
                .Where(own => own.Run is not null)
                .Distinct()
                .CountBy(own => own.Run!.Value)
                .ToDictionary();

        var all = Trains(day.SelectMany(network.Track.PassagesOf));
        var meeting = Trains(
            meetings
                .Where(pair => RunOf(pair.First) != RunOf(pair.Second))
                .SelectMany(pair => new[] { pair.First, pair.Second })
        );
        var apart = meeting
            .Where(run => SeparateTracks.AreTooMany(run.Value, all[run.Key]))
            .Select(run => run.Key)
            .ToHashSet();
        if (apart.Count == 0)
            return lines;

        note(
            $"Between {apart.Count:N0} pairs of stops, expresses run beside stopping trains, "
                + $"and so have a track of their own. {Pattern.File} names it '{Suffix}'."
        );
        Pattern Named(Pattern pattern)
        {
            var tracks = pattern
                .Sections()
                .Select((section, call) => new Track(section.EitherWay(), pattern.Tracks?[call + 1] ?? ""))
                .ToList();
            return tracks.Exists(apart.Contains)
                ? pattern with
                {
                    Tracks = ["", .. tracks.Select(track => apart.Contains(track) ? track.Name + Suffix : track.Name)],
                }
                : pattern;
        }
        return lines.ConvertAll(line => line with { Patterns = Array.ConvertAll(line.Patterns, Named) });
    }
}
