namespace RailGrid.Core;

/// <summary>The network's tracks, and which of them a trip passes over.</summary>
internal sealed class TrackLayout
{
    private readonly Pattern[] patterns;

    /// <summary>
    /// By section: the track of the first line over it, which a trip takes if its own line does not go there.
    /// </summary>
    private readonly Dictionary<Section, string> firstTracks = [];

    /// <summary>Only for sections with several tracks.</summary>
    private readonly Dictionary<(string Line, Section Section), string> otherTracks = [];

    public TrackLayout(Pattern[] patterns)
    {
        this.patterns = patterns;
        foreach (var pattern in patterns)
        {
            foreach (var (call, section) in pattern.Sections().Index())
            {
                var name = pattern.Tracks?[call + 1] ?? "";
                if (!firstTracks.TryAdd(section, name) && firstTracks[section] != name)
                    otherTracks[(pattern.Line, section)] = name;
            }
        }
    }

    private ILookup<Section, string> LinesBySection =>
        field ??= patterns
            .SelectMany(pattern => pattern.Sections(), (pattern, section) => (pattern.Line, section))
            .ToLookup(use => use.section, use => use.Line);

    public bool Has(Section section) => firstTracks.ContainsKey(section);

    /// <summary>In the order of <c>lines.csv</c>.</summary>
    public IEnumerable<string> LinesOver(Section section) => LinesBySection[section];

    /// <summary>Whether some line runs straight from each of a trip's stops to the next.</summary>
    public bool HasEveryRunOf(Trip trip)
    {
        var stops = trip.Stops();
        return stops.Zip(stops.Skip(1)).All(run => Has(new Section(run.First.Station, run.Second.Station)));
    }

    public Track TrackOf(string line, Section section)
    {
        if (otherTracks.Count > 0 && otherTracks.TryGetValue((line, section), out var name))
            return new Track(section, name);
        return new Track(section, firstTracks.GetValueOrDefault(section, ""));
    }

    public IEnumerable<Passage> PassagesOf(Trip trip)
    {
        var calls = WholeWay(trip);
        var ownTracks = trip.Tracks?.Length == calls.Count ? trip.Tracks : null;
        for (var index = 0; index + 1 < calls.Count; index++)
        {
            var from = calls[index];
            var to = calls[index + 1];
            var section = new Section(from.Station, to.Station);
            var track = ownTracks is null ? TrackOf(trip.Line, section) : new Track(section, ownTracks[index + 1]);
            yield return new Passage(trip, track, from.Arrival, from.Departure, to.Arrival, Starts: index == 0);
        }
    }

    /// <summary>A trip's calls, with the stations that it must pass but its timetable leaves out.</summary>
    private List<Call> WholeWay(Trip trip)
    {
        var way = new List<Call>(trip.Calls.Length);
        foreach (var call in trip.Calls)
        {
            if (way is [.., var last] && !Has(new Section(last.Station, call.Station)))
                way.AddRange(PassedBetween(trip, last, call));
            way.Add(call);
        }
        return way;
    }

    /// <summary>Along the trip's own line, sharing its time out as the line's running times do.</summary>
    private IEnumerable<Call> PassedBetween(Trip trip, Call from, Call to)
    {
        var line = Array.Find(patterns, pattern => pattern.Line == trip.Line && pattern.Direction == trip.Direction);
        var calls = line?.Calls ?? [];
        var first = Array.FindIndex(calls, call => call.Station == from.Station);
        var last = first < 0 ? -1 : Array.FindIndex(calls, first, call => call.Station == to.Station);
        if (line is null || last < 0)
            yield break;

        var whole = Enumerable.Range(first, last - first).Sum(line.RunningTimeFrom);
        long soFar = 0;
        for (var passed = first + 1; passed < last; passed++)
        {
            soFar += line.RunningTimeFrom(passed - 1);
            var time = from.Departure + (int)((to.Arrival - from.Departure) * soFar / whole);
            yield return new Call(calls[passed].Station, time, time, Stops: false);
        }
    }
}
