using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Sections of one track that no course joins or leaves, with no passing place between, so that trains keep their order
/// along them.
/// </summary>
internal sealed record TrackStretch(int Id, int Sections);

/// <summary>The track, cut into stretches. Each is one resource, so a train makes few bookings.</summary>
internal sealed class Stretches
{
    private readonly (TrackStretch Stretch, int Call)[][] ofCourse;

    public Stretches(Course[] courses, PassingPlaces places)
    {
        // Null where courses differ, or one begins or ends.
        var next = new Dictionary<Track, Track?>();
        var previous = new Dictionary<Track, Track?>();
        foreach (var course in courses)
        {
            var tracks = course.Tracks;
            for (var call = 0; call < tracks.Length; call++)
            {
                var goesOn =
                    call + 1 < tracks.Length
                    && !places.HasPassingTrack(tracks[call].Section.To)
                    && course.IsCarriedOn(call) == course.IsCarriedOn(call + 1);
                Agree(next, tracks[call], goesOn ? tracks[call + 1] : null);
                Agree(previous, tracks[call], call > 0 ? tracks[call - 1] : null);
            }
        }
        var byFirstTrack = new Dictionary<Track, TrackStretch>();
        IEnumerable<(TrackStretch, int)> Cut(Track[] tracks)
        {
            for (var call = 0; call < tracks.Length; call += byFirstTrack[tracks[call]].Sections)
            {
                var end = call + 1;
                while (end < tracks.Length && next[tracks[end - 1]] is not null && previous[tracks[end]] is not null)
                    end++;
                byFirstTrack.TryAdd(tracks[call], new TrackStretch(byFirstTrack.Count, end - call));
                yield return (byFirstTrack[tracks[call]], call);
            }
        }
        ofCourse = Array.ConvertAll(courses, course => Cut(course.Tracks).ToArray());
        Count = byFirstTrack.Count;
    }

    public int Count { get; }

    /// <summary>In running order, each with the call from which it is entered.</summary>
    public (TrackStretch Stretch, int Call)[] Of(Course course) => ofCourse[course.Id];

    private static void Agree(Dictionary<Track, Track?> neighbours, Track track, Track? neighbour)
    {
        if (!neighbours.TryAdd(track, neighbour) && neighbours[track] != neighbour)
            neighbours[track] = null;
    }
}
