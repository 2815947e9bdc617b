namespace RailGrid.Core;

/// <summary>A train at a station. <paramref name="Station"/> is an index into <see cref="Network.Stations"/>.</summary>
internal readonly record struct Call(int Station, int Arrival, int Departure, bool Stops = true)
{
    public Call Shifted(int seconds) => this with { Arrival = Arrival + seconds, Departure = Departure + seconds };
}

/// <summary>The track from one station to the next, in one direction.</summary>
internal readonly record struct Section(int From, int To)
{
    /// <summary>The same for it and its way back.</summary>
    public Section EitherWay() => From < To ? this : new Section(To, From);
}

/// <summary>A line in one direction: the calls of a trip that leaves at time 0.</summary>
/// <param name="Km">The <c>km</c> cell of each call; null where it is blank.</param>
/// <param name="Rows">The line of <c>lines.csv</c> that each call came from.</param>
internal sealed record Pattern(string Line, int Direction, Call[] Calls, double?[]? Km = null, int[]? Rows = null)
{
    public const string File = "lines.csv";

    /// <summary>
    /// By call: the name of the track by which it is reached, blank for the usual one. Null if none has a name.
    /// </summary>
    public string[]? Tracks { get; init; }

    /// <summary>
    /// Tells apart the patterns of one line and direction: 0 for that of <c>lines.csv</c>, then parts of it.
    /// </summary>
    public int Variant { get; init; }

    public int Duration() => Calls[^1].Arrival;

    /// <summary>Seconds in motion, without the dwells.</summary>
    public int RunningTime() => Calls.Zip(Calls.Skip(1), (from, to) => to.Arrival - from.Departure).Sum();

    /// <summary>Seconds from one call to the next.</summary>
    public int RunningTimeFrom(int call) => Calls[call + 1].Arrival - Calls[call].Departure;

    public IEnumerable<Section> Sections() =>
        Calls.Zip(Calls.Skip(1), (from, to) => new Section(from.Station, to.Station));

    public int[] Stations() => Array.ConvertAll(Calls, call => call.Station);

    /// <summary>Anywhere but at its start.</summary>
    public bool Reaches(int station) => Calls.Skip(1).Any(call => call.Station == station);

    /// <summary>Anywhere but at its end.</summary>
    public bool Leaves(int station) => Calls.SkipLast(1).Any(call => call.Station == station);

    /// <summary>The call from which it serves some stations one after the other, or -1.</summary>
    public int IndexOf(ReadOnlySpan<int> stations) => Stations().AsSpan().IndexOf(stations);

    public Location Where(int call) => new(File, Rows?[call] ?? 0);

    public string TripName(int departure) =>
        $"{Line}-{Direction}{(Variant > 0 ? $".{Variant}" : "")}-{Clock.Format(departure)}";

    /// <summary>The same train between two of its calls, leaving the first at time 0.</summary>
    public Pattern Part(int first, int last)
    {
        var calls = Array.ConvertAll(Calls[first..(last + 1)], call => call.Shifted(-Calls[first].Departure));
        calls[0] = calls[0] with { Arrival = 0 };
        calls[^1] = calls[^1] with { Departure = calls[^1].Arrival };
        return new Pattern(Line, Direction, calls) { Tracks = Tracks?[first..(last + 1)] };
    }

    /// <summary>Whether a trip makes just these stops.</summary>
    public bool IsRunBy(Trip trip)
    {
        var stops = trip.Stops();
        return stops.Length == Calls.Length && stops.Select(call => call.Station).SequenceEqual(Stations());
    }

    /// <summary>
    /// When a trip on this pattern would leave to keep pace with another, which may run only part of it. Null if they
    /// do not meet.
    /// </summary>
    public int? DepartureOf(Trip trip)
    {
        foreach (var call in trip.Calls.SkipLast(1))
        {
            var at = Array.FindIndex(Calls, own => own.Station == call.Station);
            if (at >= 0)
                return call.Departure - Calls[at].Departure;
        }
        return null;
    }

    public Trip TripAt(int departure) =>
        new(TripName(departure), Line, Direction, [.. Calls.Select(call => call.Shifted(departure))])
        {
            Tracks = Tracks,
        };
}
