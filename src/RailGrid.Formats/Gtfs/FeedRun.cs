using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One run of a feed's trip, from station to station, before its line is known.</summary>
internal sealed record FeedRun(string Name, FeedTrip Source, Call[] Calls)
{
    public Call[] Stops { get; } = Array.FindAll(Calls, call => call.Stops);

    /// <summary>Its trip's, unless it has been moved to the service day before.</summary>
    public Days Days { get; init; } = Source.Days;

    /// <summary>By call: the seconds of its dwell that are assumed, and were taken out of the run before.</summary>
    private int[]? Assumed { get; init; }

    /// <summary>By call.</summary>
    public required FeedStop[] Platforms { get; init; }

    /// <param name="timed">Stations where trains wait for each other.</param>
    public static List<FeedRun> Of(
        FeedService service,
        StationGrouping stations,
        HashSet<int> timed,
        int dwell,
        Action<Phrase> note
    )
    {
        var planned = service.IsPlanned;
        var withoutDwell = planned || dwell == 0 ? [] : RoutesWithoutDwell(service.Trips);
        if (withoutDwell.Count > 0)
        {
            var routes = Names.Some(withoutDwell.Select(route => route.ShortName ?? route.Id));
            note(
                $"The feed has no dwells on {routes}, so trains there arrive {dwell} s before they leave. "
                    + $"{FeedOption.Dwell.Named} changes this."
            );
        }

        var runs = new List<FeedRun>();
        var names = service.Trips.Select(trip => trip.Id).ToHashSet();
        foreach (var trip in service.Trips)
        {
            var (calls, platforms) = AtStations(trip, stations);
            if (calls.Where(call => call.Stops).DistinctBy(call => call.Station).Count() < 2)
                continue;
            if (!planned)
                DropTurnarounds(calls);
            var assumed = withoutDwell.Contains(trip.Route) ? AssumeDwell(calls, dwell, timed) : null;
            IEnumerable<FeedRun> own = trip.Starts is null
                ? [new FeedRun(trip.Id, trip, calls) { Platforms = platforms }]
                : Repeated(trip, calls, platforms, names);
            runs.AddRange(own.Select(run => run with { Assumed = assumed }));
        }
        if (runs.Count == 0)
        {
            throw new InputException(
                new("stop_times.txt"),
                "no trip of the chosen routes serves two stations",
                "Check it against trips.txt"
            );
        }
        return runs;
    }

    /// <summary>The same run, with as much of each assumed dwell given back as the run before it needs.</summary>
    /// <param name="mended">Counts those dwells.</param>
    public FeedRun WithPossibleRuns(Func<Section, int> leastRun, ref int mended)
    {
        if (Assumed is null)
            return this;
        Call[] calls = [.. Calls];
        var from = calls[0];
        for (var i = 1; i < calls.Length; i++)
        {
            if (!calls[i].Stops)
                continue;
            var lacking = from.Departure + leastRun(new Section(from.Station, calls[i].Station)) - calls[i].Arrival;
            if (Math.Min(lacking, Assumed[i]) is > 0 and var given)
            {
                var arrival = calls[i].Arrival + given;
                calls[i] = calls[i] with { Arrival = arrival, Departure = Math.Max(arrival, calls[i].Departure) };
                mended++;
            }
            from = calls[i];
        }
        return new FeedRun(Name, Source, calls) { Days = Days, Platforms = Platforms };
    }

    /// <summary>
    /// Its stops, each with the feed's own. Where it calls at two platforms of a station, that is the first.
    /// </summary>
    public IEnumerable<(Call Call, FeedStop Stop)> StopsCalledAt() =>
        Calls.Zip(Platforms).Where(own => own.First.Stops);

    public Trip ToTrip(string line, int direction) => new(Name, line, direction, Calls, Days);

    private static HashSet<FeedRoute> RoutesWithoutDwell(List<FeedTrip> trips) =>
        [.. trips.GroupBy(trip => trip.Route).Where(LackDwell).Select(route => route.Key)];

    /// <summary>Most of their intermediate stops have one time for arrival and departure.</summary>
    private static bool LackDwell(IEnumerable<FeedTrip> trips)
    {
        var stops = trips.SelectMany(trip => trip.Calls.Skip(1).SkipLast(1)).Where(call => call.Stops);
        return stops.Sum(call => call.Arrival == call.Departure ? 1 : -1) > 0;
    }

    /// <summary>Time spent at a terminus is the turnaround, which is not part of the trip.</summary>
    private static void DropTurnarounds(Call[] calls)
    {
        calls[0] = calls[0] with { Arrival = calls[0].Departure };
        calls[^1] = calls[^1] with { Departure = calls[^1].Arrival };
    }

    /// <summary>A run for each start that <c>frequencies.txt</c> gives the trip, under a name not yet taken.</summary>
    private static IEnumerable<FeedRun> Repeated(
        FeedTrip trip,
        Call[] calls,
        FeedStop[] platforms,
        HashSet<string> taken
    )
    {
        foreach (var start in trip.Starts!)
        {
            var name = $"{trip.Id}-{Clock.Format(start)}";
            while (!taken.Add(name))
                name += "+";
            var shift = start - calls[0].Departure;
            yield return new FeedRun(name, trip, Array.ConvertAll(calls, call => call.Shifted(shift)))
            {
                Platforms = platforms,
            };
        }
    }

    /// <summary>Calls at two platforms of one station become one.</summary>
    private static (Call[] Calls, FeedStop[] Platforms) AtStations(FeedTrip trip, StationGrouping stations)
    {
        var calls = new List<Call>(trip.Calls.Count);
        var platforms = new List<FeedStop>(trip.Calls.Count);
        foreach (var call in trip.Calls)
        {
            if (calls is [.., var last] && last.Station == stations[call.Stop])
            {
                calls[^1] = last with { Departure = call.Departure, Stops = last.Stops || call.Stops };
                continue;
            }
            calls.Add(new Call(stations[call.Stop], call.Arrival, call.Departure, call.Stops));
            platforms.Add(call.Stop);
        }
        return ([.. calls], [.. platforms]);
    }

    /// <summary>
    /// Published times are departures, so the dwell comes out of the run before. Two trains shown at the same minute
    /// then connect.
    /// </summary>
    /// <returns>By call: the seconds that were taken.</returns>
    private static int[] AssumeDwell(Call[] calls, int dwell, HashSet<int> timed)
    {
        var taken = new int[calls.Length];
        for (var i = 1; i < calls.Length; i++)
        {
            var call = calls[i];
            var isLast = i == calls.Length - 1;
            var hasDwell = call.Arrival < call.Departure;
            var arrivesEarlier = call.Stops && !hasDwell && (!isLast || timed.Contains(call.Station));
            if (!arrivesEarlier)
                continue;
            var running = call.Arrival - calls[i - 1].Departure;
            taken[i] = Math.Min(dwell, running / 2);
            var arrival = call.Arrival - taken[i];
            calls[i] = call with { Arrival = arrival, Departure = isLast ? arrival : call.Departure };
        }
        return taken;
    }
}
