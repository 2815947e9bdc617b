using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A trip as the feed has it.</summary>
/// <param name="Line">The line that RailGrid planned it on, in a feed that RailGrid wrote.</param>
internal sealed record FeedTrip(string Id, FeedRoute Route, string Service, int? Direction, string? Shape, string? Line)
{
    public Days Days { get; set; }

    /// <summary>The same for all the trips that one trainset works on a day. Null if the feed does not say.</summary>
    public string? Block { get; init; }

    /// <summary>Its headsign and its short name. Null if it has neither.</summary>
    public string? Sign { get; init; }

    public List<FeedCall> Calls { get; } = [];

    /// <summary>When its runs leave the first stop, if <c>frequencies.txt</c> repeats it.</summary>
    public SortedSet<int>? Starts { get; set; }

    /// <summary>The first of its rows of <c>stop_times.txt</c> that could not be read.</summary>
    public Fault? Fault { get; set; }

    /// <summary>
    /// Orders the calls and fills in their blank times. Returns what makes the trip unusable, if anything does.
    /// </summary>
    public Fault? Complete()
    {
        var fault = Fault ?? OrderCalls() ?? CheckEnds() ?? FillTimes() ?? CheckLastRun();
        return fault is null
            ? null
            : fault with
            {
                Fix = $"{fault.Fix}, or leave such trips out with {FeedOption.SkipFaultyTrips.Named}",
            };
    }

    public bool ServesTwoStations() => Calls.Where(call => call.Stops).DistinctBy(call => call.Stop.Top).Count() >= 2;

    /// <summary>Some feeds start again at 00:00 where the reference asks for 24:00.</summary>
    private static int After(int earlier, int time) => earlier - time > Clock.Day * 3 / 4 ? time + Clock.Day : time;

    /// <summary>A row that only repeats another is dropped.</summary>
    private Fault? OrderCalls()
    {
        Calls.Sort((a, b) => (a.Sequence, a.Row).CompareTo((b.Sequence, b.Row)));
        for (var i = Calls.Count - 1; i > 0; i--)
        {
            if (Calls[i] with { Row = 0 } == Calls[i - 1] with { Row = 0 })
                Calls.RemoveAt(i);
            else if (Calls[i].Sequence == Calls[i - 1].Sequence)
                return FaultAt(Calls[i], $"has stop_sequence {Calls[i].Sequence} twice", "Renumber its calls");
        }
        return null;
    }

    private Fault? CheckEnds()
    {
        var end = Calls[0].IsTimed ? Calls[^1] : Calls[0];
        return end.IsTimed ? null : FaultAt(end, "has no time at one of its ends", "Fill it in");
    }

    private Fault? FillTimes()
    {
        var lastTimed = 0;
        for (var i = 0; i < Calls.Count; i++)
        {
            if (!Calls[i].IsTimed)
                continue;
            var left = i == 0 ? 0 : Calls[lastTimed].Departure;
            var arrival = After(left, Calls[i].Arrival);
            var departure = After(arrival, Calls[i].Departure);
            Calls[i] = Calls[i] with { Arrival = arrival, Departure = departure };
            if (arrival < left || departure < arrival)
            {
                return FaultAt(
                    Calls[i],
                    "runs backwards in time here",
                    arrival < left ? $"Correct the time, or that on line {Calls[lastTimed].Row}" : "Correct the time"
                );
            }

            if (i > lastTimed + 1)
                Interpolate(lastTimed, i);
            lastTimed = i;
        }
        return null;
    }

    private Fault? CheckLastRun()
    {
        var shift = Starts is { Count: > 0 } ? Starts.Max - Calls[0].Departure : 0;
        var isTooLate = Calls[^1].Departure + shift > Clock.Latest;
        return isTooLate ? FaultAt(Calls[^1], $"runs past {Clock.Short(Clock.Latest)}", "Split it") : null;
    }

    private Fault FaultAt(FeedCall call, string cause, string fix) =>
        new(new("stop_times.txt", call.Row), $"trip '{Id}' {cause}", fix);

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
        var seconds = Calls[to].Arrival - Calls[from].Departure;
        var covered = 0.0;
        for (var i = from + 1; i < to; i++)
        {
            covered += length(hops[i - from - 1]);
            var time = Calls[from].Departure + (int)Math.Round(seconds * covered / total);
            Calls[i] = Calls[i] with { Arrival = time, Departure = time };
        }
    }
}
