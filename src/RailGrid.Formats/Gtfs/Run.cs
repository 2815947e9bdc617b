using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One run of a feed's trip, from station to station, before its line is known.</summary>
internal sealed record Run(string Name, FeedTrip Source, Call[] Calls)
{
    public Call[] Stops { get; } = Array.FindAll(Calls, call => call.Stops);

    /// <param name="timed">Stations where trains wait for each other.</param>
    public static List<Run> Of(
        FeedService service,
        StationGrouping stations,
        HashSet<int> timed,
        int dwell,
        Action<string> note
    )
    {
        var planned = service.IsPlanned;
        HashSet<FeedRoute> withoutDwell =
            planned || dwell == 0
                ? []
                : [.. service.Trips.GroupBy(trip => trip.Route).Where(LacksDwell).Select(route => route.Key)];
        if (Names.Some(withoutDwell.Select(route => route.ShortName ?? route.Id)) is [_, ..] routes)
        {
            note(
                $"The feed has no dwells on {routes}, so trains there arrive {dwell} s before they leave. --dwell changes this."
            );
        }

        var runs = new List<Run>();
        var names = service.Trips.Select(trip => trip.Id).ToHashSet();
        foreach (var trip in service.Trips)
        {
            var calls = AtStations(trip, stations);
            if (calls.Where(call => call.Stops).DistinctBy(call => call.Station).Count() < 2)
                continue;
            // Time spent at a terminus is the turnaround, which is not part of the trip.
            if (!planned)
            {
                (calls[0], calls[^1]) = (
                    calls[0] with
                    {
                        Arrival = calls[0].Departure,
                    },
                    calls[^1] with
                    {
                        Departure = calls[^1].Arrival,
                    }
                );
            }
            if (withoutDwell.Contains(trip.Route))
                AssumeDwell(calls, dwell, timed);
            if (trip.Starts is null)
                runs.Add(new Run(trip.Id, trip, calls));
            foreach (var start in trip.Starts ?? [])
            {
                var name = $"{trip.Id}-{Clock.Format(start)}";
                while (!names.Add(name))
                    name += "+";
                runs.Add(
                    new Run(name, trip, Array.ConvertAll(calls, call => call.Shifted(start - calls[0].Departure)))
                );
            }
        }
        return runs.Count > 0
            ? runs
            : throw new InputException(
                new("stop_times.txt"),
                "no trip of the chosen routes serves two stations",
                "Check it against trips.txt"
            );
    }

    private static bool LacksDwell(IEnumerable<FeedTrip> trips) =>
        trips
            .SelectMany(trip => trip.Calls.Skip(1).SkipLast(1))
            .Where(call => call.Stops)
            .Sum(call => call.Arrival == call.Departure ? 1 : -1) > 0;

    /// <summary>Calls at two platforms of one station become one.</summary>
    private static Call[] AtStations(FeedTrip trip, StationGrouping stations)
    {
        var calls = new List<Call>(trip.Calls.Count);
        foreach (var call in trip.Calls)
        {
            if (calls is [.., var last] && last.Station == stations[call.Stop])
                calls[^1] = last with { Departure = call.Departure, Stops = last.Stops || call.Stops };
            else
                calls.Add(new Call(stations[call.Stop], call.Arrival, call.Departure, call.Stops));
        }
        return [.. calls];
    }

    /// <summary>
    /// Published times are departures, so the dwell comes out of the run before. Two trains shown at the same minute
    /// then connect.
    /// </summary>
    private static void AssumeDwell(Call[] calls, int dwell, HashSet<int> timed)
    {
        for (var i = 1; i < calls.Length; i++)
        {
            var call = calls[i];
            var isLast = i == calls.Length - 1;
            if (!call.Stops || call.Arrival < call.Departure || (isLast && !timed.Contains(call.Station)))
                continue;
            var arrival = call.Arrival - Math.Min(dwell, (call.Arrival - calls[i - 1].Departure) / 2);
            calls[i] = call with { Arrival = arrival, Departure = isLast ? arrival : call.Departure };
        }
    }
}
