using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Threads a train among the others: on each stretch it falls in behind the train ahead, and is held as little and as
/// late as keeps it clear. One that would be held for longer than it may keeps its conflict, for another move to mend.
/// </summary>
internal sealed class Pathfinder(Draft draft)
{
    private readonly int headway = draft.Rules.Headway;

    /// <summary>Gives a train with no holds its holds and its times.</summary>
    public void Thread(Train train, int departure)
    {
        var course = train.Course;
        var spare = course.MostHold;
        var time = departure;
        foreach (var (stretch, first) in draft.Rules.Stretches.Of(course))
        {
            Track? queue =
                first > 0 && draft.Rules.KeepsOrderAt(course.Stations[first]) ? course.Tracks[first - 1] : null;
            var leader = LeaderOn(draft.Pricing.Railway.TrackOf(stretch), time, spare, queue, out var later);
            leader = course.IsCarriedOn(first) ? [] : leader;
            for (var call = first; call < first + stretch.Sections; call++)
            {
                var pace = course.Times[call].At(time);
                var at = 2 * (call - first);
                var hold = leader.IsEmpty
                    ? 0
                    : Math.Max(leader[at], leader[at + 1] - pace.Run) + later + headway - time;
                if (hold > 0 && call == 0)
                {
                    departure = LeavingAfter(course, time + hold) ?? departure;
                    time = departure;
                    pace = course.Times[call].At(time);
                }
                else if (hold > 0 && hold <= spare && course.MayHold[call])
                {
                    train.Holds[call] = hold;
                    spare -= hold;
                    time += hold;
                    pace = course.Times[call].At(time);
                }
                time += pace.Run + pace.Dwell;
            }
        }
        train.LeaveAt(departure);
    }

    /// <summary>At its origin a train is not held, but leaves later. Null if that is too late.</summary>
    private int? LeavingAfter(Course course, int time)
    {
        var departure = course.IsEmpty ? time : draft.Rules.Ceiling(time);
        return course.Hours.Contains(departure) ? departure : null;
    }

    /// <summary>The times from its entry on of the train to stay behind. None if the track is clear.</summary>
    /// <param name="later">What takes those times to the clock of the train being threaded.</param>
    /// <param name="queue">The track by which the train came, if those behind it there cannot pass.</param>
    private ReadOnlySpan<int> LeaderOn(Board track, int time, int spare, Track? queue, out int later)
    {
        var key = track.KeyOf(time);
        var times = track.Times;
        var entries = track.Entries;
        var next = track.From(key + 1);
        var leader = next - 1;
        while (leader >= 0 && draft.Trains[entries[leader]].IsLeaving)
            leader--;

        // It also lets pass those that would be too close behind it, if it can wait so long.
        var enters = leader < 0 ? key : Math.Max(key, times[leader] + headway);
        for (; next < times.Length && times[next] < enters + headway && times[next] + headway - key <= spare; next++)
        {
            var other = draft.Trains[entries[next]];
            var call = entries[next].Moment.Call;
            if (other.IsLeaving)
                continue;
            if (queue is not null && call > 0 && other.Course.Tracks[call - 1] == queue && other.Holds[call] == 0)
                break;
            leader = next;
            enters = times[next] + headway;
        }
        later = 0;
        if (leader < 0)
            return [];
        var own = draft.Trains[entries[leader]].Times.AsSpan(entries[leader].Moment.Index);
        later = times[leader] - own[0] + time - key;
        return own;
    }
}
