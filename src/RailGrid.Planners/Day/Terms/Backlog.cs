using System.Runtime.Intrinsics;

namespace RailGrid.Planners.Day;

/// <summary>
/// How far one series of events runs ahead of another: departures ahead of the trainsets that are ready for them, or
/// arrivals ahead of the departures that make room. Event i is n ahead if the other series' event i + 1 − n is still to
/// come, so each n takes one pass of vector comparisons, and no merge.
/// </summary>
/// <param name="lag">The seconds after which an event of the other series counts.</param>
internal readonly ref struct Backlog(ReadOnlySpan<int> ours, ReadOnlySpan<int> theirs, int lag)
{
    /// <summary>An event that is this many seconds too early counts in full; it would take more than a slide.</summary>
    private const int Full = 300;

    /// <summary>One that is a second too early counts for this many, so that the last second is worth winning.</summary>
    private const int Least = 60;

    private readonly ReadOnlySpan<int> ours = ours;
    private readonly ReadOnlySpan<int> theirs = theirs;

    /// <summary>The furthest that it is ever ahead.</summary>
    /// <param name="guess">What that was before a move, which seldom changes it by more than one.</param>
    /// <param name="often">As <see cref="HowOften"/> has it.</param>
    public int Most(int guess, out double often)
    {
        var most = guess;
        often = HowOften(most);
        while (often == 0)
        {
            most--;
            often = HowOften(most);
        }
        for (var above = most < guess ? 0 : HowOften(most + 1); above > 0; above = HowOften(most + 1))
        {
            most++;
            often = above;
        }
        return most;
    }

    /// <summary>The events that are at least so far ahead, each counted by how early it is. The day's start is 0 ahead.</summary>
    public double HowOften(int ahead)
    {
        if (ahead <= 0)
            return 1;
        var events = ours[Math.Min(ours.Length, ahead - 1)..];
        var paired = Math.Min(events.Length, theirs.Length);
        var sums = Vector256<int>.Zero;
        var at = 0;
        for (; at + Vector256<int>.Count <= paired; at += Vector256<int>.Count)
        {
            var early = Vector256.Create(theirs[at..]) + Vector256.Create(lag) - Vector256.Create(events[at..]);
            var counted = Vector256.Min(early + Vector256.Create(Least), Vector256.Create(Full));
            sums += counted & Vector256.GreaterThan(early, Vector256<int>.Zero);
        }
        var sum = Vector256.Sum(sums) + Full * (events.Length - paired);
        for (; at < paired; at++)
            sum += theirs[at] + lag > events[at] ? Math.Min(Full, theirs[at] + lag - events[at] + Least) : 0;
        return (double)sum / Full;
    }

    /// <summary>The times of the events that are at least so far ahead, which is above 0.</summary>
    public List<int> When(int ahead)
    {
        var times = new List<int>();
        for (var at = ahead - 1; at < ours.Length; at++)
        {
            if (at + 1 - ahead >= theirs.Length || theirs[at + 1 - ahead] + lag > ours[at])
                times.Add(ours[at]);
        }
        return times;
    }
}
