namespace RailGrid.Farm;

/// <summary>A piece of work that has been given a thread.</summary>
internal sealed class Turn(Share share, Action work, long began)
{
    public Share Share => share;

    public Action Work => work;

    public long Began => began;
}

/// <summary>
/// Decides whose work gets a thread. Work cannot be paused, so nobody is made to wait long for another's. A user with
/// nothing running starts at once. So does a job with nothing running, beside work that has had its slice or is of a
/// far larger job. The system then shares the cores among more threads than were asked for. One thread at a time.
/// </summary>
internal sealed class Turns(int threads, TimeProvider time)
{
    /// <summary>Longer than most units, and too short for a waiting user to notice.</summary>
    public static readonly TimeSpan Slice = TimeSpan.FromSeconds(1);

    /// <summary>Jobs that have had this much of the threads are all large, and take turns with each other.</summary>
    private static readonly TimeSpan Large = 10 * Slice;
    private const int MostRemembered = 256;

    /// <summary>The job that has not ended a turn for longest comes first.</summary>
    private readonly OrderedDictionary<Share, TimeSpan> used = [];

    /// <summary>The job that has waited longest comes first.</summary>
    private readonly OrderedDictionary<Share, Queue<Action>> waiting = [];
    private readonly List<Turn> running = [];

    public int Running => running.Count;

    public int Waiting => waiting.Values.Sum(queue => queue.Count);

    public void Add(Share share, Action work)
    {
        if (!waiting.ContainsKey(share))
            waiting[share] = [];
        waiting[share].Enqueue(work);
    }

    /// <summary>Null if nothing may start now.</summary>
    public Turn? Take()
    {
        if (waiting.Keys.Where(MayStart).MinBy(Precedence) is not { } share)
            return null;
        waiting.Remove(share, out var queue);
        if (queue!.Count > 1)
            waiting.Add(share, queue);
        running.Add(new Turn(share, queue.Dequeue(), time.GetTimestamp()));
        return running[^1];
    }

    public void End(Turn turn)
    {
        running.Remove(turn);
        used.Remove(turn.Share, out var before);
        var total = before + time.GetElapsedTime(turn.Began);
        used.Add(turn.Share, total < Large ? total : Large);
        if (used.Count > MostRemembered)
            used.RemoveAt(0);
    }

    private bool MayStart(Share share) =>
        running.Count < threads
        || OfUser(share) == 0
        || (OfJob(share) == 0 && running.Count(turn => HoldsUp(turn, share)) < threads);

    /// <summary>A small job has many short steps, and would wait for a whole unit before each.</summary>
    private bool HoldsUp(Turn turn, Share share) =>
        time.GetElapsedTime(turn.Began) < Slice
        && used.GetValueOrDefault(turn.Share) < Slice + 2 * used.GetValueOrDefault(share);

    /// <summary>The least goes first. Threads held are time spent, so long units earn no larger share.</summary>
    private (int, bool, int) Precedence(Share share) => (OfUser(share), share.User is not null, OfJob(share));

    private int OfUser(Share share) => running.Count(turn => turn.Share.User == share.User);

    private int OfJob(Share share) => running.Count(turn => turn.Share == share);
}
