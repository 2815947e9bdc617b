using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A row of <c>stop_times.txt</c>.</summary>
/// <param name="Distance"><c>shape_dist_traveled</c>, in the feed's own unit; NaN if blank.</param>
internal readonly record struct FeedCall(
    int Sequence,
    FeedStop Stop,
    int Arrival,
    int Departure,
    bool Stops,
    float Distance,
    int Row
)
{
    public const int Untimed = -1;
}

/// <summary>A trip as the feed has it.</summary>
/// <param name="Line">The line that RailGrid planned it on, in a feed that RailGrid wrote.</param>
internal sealed record FeedTrip(string Id, FeedRoute Route, string Service, int? Direction, string? Shape, string? Line)
{
    public Days Days { get; set; }

    public List<FeedCall> Calls { get; } = [];

    /// <summary>When its runs leave the first stop, if <c>frequencies.txt</c> repeats it.</summary>
    public SortedSet<int>? Starts { get; set; }

    /// <summary>
    /// Orders the calls and fills in their blank times. Returns what makes the trip unusable, if anything does.
    /// </summary>
    public Fault? Complete()
    {
        Fault At(int call, string cause, string fix) =>
            new(
                new("stop_times.txt", Calls[call].Row),
                $"trip '{Id}' {cause}",
                $"{fix}, or leave such trips out with --skip-faulty-trips"
            );
        Calls.Sort((a, b) => (a.Sequence, a.Row).CompareTo((b.Sequence, b.Row)));
        for (var i = Calls.Count - 1; i > 0; i--)
        {
            if (Calls[i] with { Row = 0 } == Calls[i - 1] with { Row = 0 })
                Calls.RemoveAt(i);
            else if (Calls[i].Sequence == Calls[i - 1].Sequence)
                return At(i, $"has stop_sequence {Calls[i].Sequence} twice", "Renumber its calls");
        }
        if (Calls[0].Arrival == FeedCall.Untimed || Calls[^1].Arrival == FeedCall.Untimed)
        {
            return At(
                Calls[0].Arrival == FeedCall.Untimed ? 0 : Calls.Count - 1,
                "has no time at one of its ends",
                "Fill it in"
            );
        }

        for (int i = 0, timed = 0; i < Calls.Count; i++)
        {
            if (Calls[i].Arrival == FeedCall.Untimed)
                continue;
            var left = i == 0 ? 0 : Calls[timed].Departure;
            var arrival = After(left, Calls[i].Arrival);
            Calls[i] = Calls[i] with { Arrival = arrival, Departure = After(arrival, Calls[i].Departure) };
            if (arrival < left || Calls[i].Departure < arrival)
                return At(i, "runs backwards in time here", "Correct the time");
            if (i > timed + 1)
                Interpolate(timed, i);
            timed = i;
        }
        return (Starts is { Count: > 0 } ? Starts.Max - Calls[0].Departure : 0) + Calls[^1].Departure > Clock.Latest
            ? At(Calls.Count - 1, $"runs past {Clock.Short(Clock.Latest)}", "Split it")
            : null;
    }

    /// <summary>Some feeds start again at 00:00 where the reference asks for 24:00.</summary>
    private static int After(int earlier, int time) => earlier - time > Clock.Day * 3 / 4 ? time + Clock.Day : time;

    /// <summary>By distance along the shape, else as the crow flies, else evenly.</summary>
    private void Interpolate(int from, int to)
    {
        var hops = Enumerable.Range(from, to - from).Select(i => (From: Calls[i], To: Calls[i + 1])).ToList();
        Func<(FeedCall From, FeedCall To), double>[] measures =
        [
            hop => hop.To.Distance - hop.From.Distance,
            hop => hop.From.Stop.MetresTo(hop.To.Stop) ?? 0,
            _ => 1,
        ];
        var length = measures.First(measure => hops.TrueForAll(hop => measure(hop) > 0));
        var total = hops.Sum(length);
        var covered = 0.0;
        for (var i = from + 1; i < to; i++)
        {
            covered += length(hops[i - from - 1]);
            var time =
                Calls[from].Departure + (int)Math.Round((Calls[to].Arrival - Calls[from].Departure) * covered / total);
            Calls[i] = Calls[i] with { Arrival = time, Departure = time };
        }
    }
}
