namespace RailGrid.Core;

/// <summary>
/// The form of <see cref="PlatformRule"/> for a search over some hours of fixed patterns, whose trainsets take turns as
/// in the fewest circulation. One a thread.
/// </summary>
internal sealed class PlatformCounter
{
    private readonly Pattern[] patterns;
    private readonly Fleet[] fleetOf;

    /// <summary>Those that could be too full.</summary>
    private readonly (StationPlatforms Station, Fleet[] Turning, Call[][] CallsOf)[] watched;
    private readonly List<int> arrivals = [];
    private readonly List<int> departures = [];
    private readonly Presence atPlatforms = new();
    private readonly Presence inAll = new();

    public PlatformCounter(Scenario scenario, Pattern[] patterns)
    {
        this.patterns = patterns;
        fleetOf = Array.ConvertAll(patterns, scenario.Operating.Fleets.Of);
        var reaching = patterns
            .SelectMany(pattern => scenario.Network.Track.PassagesOf(pattern.TripAt(0)))
            .ToLookup(passage => passage.Section.To);
        var safety = scenario.Get(ScenarioSettings.SafetyHeadway);

        // A train that stands for less than the safety headway is gone before the next comes by its track.
        bool HasAPlatformATrack(StationPlatforms station) =>
            reaching[station.Station].DistinctBy(train => train.Track).Count() <= station.Usable
            && reaching[station.Station].All(train => train.DrawsOut - train.Leaves < safety);
        watched =
        [
            .. from station in scenario.Operating.Platforms.All
            let turning = fleetOf
                .Where(
                    (_, own) =>
                        patterns[own].Calls[0].Station == station.Station
                        || patterns[own].Calls[^1].Station == station.Station
                )
                .Distinct()
                .ToArray()
            where turning.Length > 0 || !HasAPlatformATrack(station)
            select (
                station,
                turning,
                Array.ConvertAll(patterns, own =>
                    Array.FindAll(own.Calls[1..^1], call => call.Station == station.Station)
                )
            ),
        ];
    }

    public bool Any => watched.Length > 0;

    /// <summary>How many trains find no room.</summary>
    public int Excess(ReadOnlySpan<Departure> trips)
    {
        var excess = 0;
        foreach (var (station, turning, callsOf) in watched)
        {
            if (station.Outage is var (_, hours))
                AddWhole(hours.From, hours.To);
            foreach (var (pattern, time) in trips)
            {
                foreach (var call in callsOf[pattern])
                    AddWhole(time + call.Arrival, time + call.Departure + 1);
            }
            foreach (var fleet in turning)
                AddTurns(station, fleet, trips);
            excess += atPlatforms.TakeExcess(station.Count);

            // Without sidings, the two counts are one.
            var beyondSidings = inAll.TakeExcess(station.Count + station.Sidings);
            excess += station.Sidings > 0 ? beyondSidings : 0;
        }
        return excess;
    }

    private void AddWhole(int from, int until)
    {
        atPlatforms.Add(from, until);
        inAll.Add(from, until);
    }

    private void AddTurns(StationPlatforms station, Fleet fleet, ReadOnlySpan<Departure> trips)
    {
        Collect(station.Station, fleet, trips);
        var clearing = Platforms.Clearing(fleet);
        var next = 0;
        foreach (var departure in departures)
        {
            if (next == arrivals.Count || arrivals[next] + fleet.Turnaround > departure)
            {
                AddWhole(departure - Math.Max(1, clearing), departure);
                continue;
            }

            var arrival = arrivals[next];
            next++;
            inAll.Add(arrival, departure);
            atPlatforms.Add(arrival, station.Sidings > 0 ? arrival + clearing : departure);
            atPlatforms.Add(station.Sidings > 0 ? departure - clearing : departure, departure);
        }
        for (; next < arrivals.Count; next++)
            AddWhole(arrivals[next], arrivals[next] + Math.Max(1, clearing));
    }

    private void Collect(int station, Fleet fleet, ReadOnlySpan<Departure> trips)
    {
        arrivals.Clear();
        departures.Clear();
        foreach (var (pattern, time) in trips)
        {
            var calls = patterns[pattern].Calls;
            if (!ReferenceEquals(fleetOf[pattern], fleet))
                continue;
            if (calls[0].Station == station)
                departures.Add(time);
            if (calls[^1].Station == station)
                arrivals.Add(time + calls[^1].Arrival);
        }
        arrivals.Sort();
        departures.Sort();
    }

    /// <summary>When trains come and go.</summary>
    private sealed class Presence
    {
        private readonly List<int> comings = [];
        private readonly List<int> goings = [];

        public void Add(int from, int until)
        {
            if (from >= until)
                return;
            comings.Add(from);
            goings.Add(until);
        }

        /// <summary>Those that come before there is room. It is then empty again.</summary>
        public int TakeExcess(int room)
        {
            comings.Sort();
            goings.Sort();
            var excess = 0;
            for (var train = room; train < comings.Count; train++)
                excess += goings[train - room] > comings[train] ? 1 : 0;
            comings.Clear();
            goings.Clear();
            return excess;
        }
    }
}
