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

    private readonly SkippedStations? skipped;

    /// <param name="expressesShareTrack">As <see cref="Network.ExpressesShareTrack"/>.</param>
    public TrackLayout(Pattern[] patterns, bool expressesShareTrack = false)
    {
        this.patterns = patterns;
        skipped = expressesShareTrack ? new SkippedStations(patterns) : null;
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

    /// <summary>Those of the track itself, each either way.</summary>
    public IEnumerable<Section> Sections =>
        patterns
            .SelectMany(pattern => PassagesOf(pattern.TripAt(0)))
            .Select(passage => passage.Section.EitherWay())
            .Distinct();

    public bool Has(Section section) => firstTracks.ContainsKey(section);

    /// <summary>Null if the section has only one name for its tracks, either way.</summary>
    public string? UsualTrack(Section section) =>
        otherTracks.Keys.Any(own => own.Section.EitherWay() == section.EitherWay())
            ? firstTracks.GetValueOrDefault(section, "")
            : null;

    /// <summary>Whether it is an express's, and lies over the sections of stopping trains.</summary>
    public bool SkipsStations(Track track) => skipped?.On(track) is not null;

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

    /// <summary>A through train's are those of its legs, each under its own trip.</summary>
    public List<Passage> PassagesOf(Trip trip)
    {
        var passages = new List<Passage>(trip.Calls.Length);
        foreach (var leg in trip.EachLeg())
        {
            var calls = WholeWay(leg);
            var ownTracks = leg.Tracks?.Length == calls.Count ? leg.Tracks : null;
            for (var index = 0; index + 1 < calls.Count; index++)
            {
                var section = new Section(calls[index].Station, calls[index + 1].Station);
                var track = ownTracks is null ? TrackOf(leg.Line, section) : new Track(section, ownTracks[index + 1]);
                AddRun(
                    passages,
                    new Passage(leg, track, calls[index].Arrival, calls[index].Departure, calls[index + 1].Arrival)
                );
            }
        }
        return passages;
    }

    private static void Append(List<Passage> passages, Passage next)
    {
        if (passages is [.., var last])
        {
            passages[^1] = last with { DrawsOut = next.Enters };
            next = next with { DrawsUp = last.Leaves, CameBy = last.Track };
        }
        passages.Add(next);
    }

    /// <summary>An express's time is shared out as the stopping trains' running times are.</summary>
    private void AddRun(List<Passage> passages, Passage run)
    {
        if (skipped?.On(run.Track) is not { } way)
        {
            Append(passages, run);
            return;
        }

        var whole = way.Sum(hop => hop.Seconds);
        var from = new Call(run.Section.From, run.DrawsUp, run.Enters);
        long soFar = 0;
        foreach (var (station, seconds) in way)
        {
            soFar += seconds;
            var time = run.Enters + (int)((run.Leaves - run.Enters) * soFar / whole);
            Append(
                passages,
                new Passage(
                    run.Trip,
                    run.Track with
                    {
                        Section = new(from.Station, station),
                    },
                    from.Arrival,
                    from.Departure,
                    time
                )
            );
            from = new Call(station, time, time);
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
