namespace RailGrid.Core;

/// <summary>Who is at each station of <c>platforms.csv</c> through one day.</summary>
/// <param name="countsNights">False for a plan of some hours, whose trainsets come from and go to who knows
/// where.</param>
internal sealed class StationVisits(Scenario scenario, Operation operation, bool countsNights)
{
    private readonly Platforms platforms = scenario.Operating.Platforms;
    private readonly HashSet<string> onTrack = [.. operation.EmptyRuns.Select(run => run.Name)];
    private readonly Trip[] trips =
    [
        .. operation.Trips.Where(trip => operation.Day == Days.None || trip.Days.Includes(operation.Day)),
    ];

    /// <summary>Each station's in order of time. An outage is a visit by nobody.</summary>
    public IEnumerable<(StationPlatforms Station, List<Visit> Visits)> All()
    {
        if (platforms.All.Count == 0)
            yield break;

        var stays = Stays().Where(stay => stay.IsCall || stay.From < stay.Until).ToLookup(stay => stay.Station);
        var couplings = operation.Network.Portions.CouplingsOf(trips);
        foreach (var station in platforms.All)
        {
            var visits = Together([.. stays[station.Station]], couplings);
            if (station.Outage is var (_, hours))
                visits.Insert(0, new Visit([], hours.From, hours.To));
            yield return (station, [.. visits.OrderBy(visit => visit.From)]);
        }
    }

    /// <summary>Stays that share a coupled arrival or a coupled departure are one visit.</summary>
    private static List<Visit> Together(List<Stay> stays, Couplings couplings)
    {
        IEnumerable<StopRun> SharedRuns(Stay stay) =>
            [
                .. stay.Came is null
                    ? []
                    : couplings.Coupled(stay.Came).Where(run => (run.To, run.Arrival) == (stay.Station, stay.From)),
                .. stay.Goes is null
                    ? []
                    : couplings
                        .Coupled(stay.Goes)
                        .Where(run => (run.From, run.Departure) == (stay.Station, stay.Until)),
            ];

        var trains = new List<List<Stay>>();
        var trainOn = new Dictionary<StopRun, List<Stay>>();
        foreach (var stay in stays)
        {
            List<Stay> train = [stay];
            foreach (var other in SharedRuns(stay).Select(trainOn.GetValueOrDefault).OfType<List<Stay>>())
            {
                train.AddRange(other);
                other.Clear();
            }
            foreach (var run in train.SelectMany(SharedRuns))
                trainOn[run] = train;
            trains.Add(train);
        }
        return [.. trains.Where(train => train.Count > 0).Select(train => Visit.Of([.. train]))];
    }

    private IEnumerable<Stay> Stays()
    {
        var trains = operation.Network.Through.Join(trips, roundRings: false);
        var duties = operation.Circulation?.Duties ?? [];
        var seated = trains.SelectMany(train => train.EachLeg().Skip(1), (_, leg) => leg.Name).ToHashSet();
        var underWay = trains.Concat(operation.EmptyRuns).SelectMany(OnTheWay);
        var standing = duties.SelectMany(Between).Where(stay => stay.Goes is null || !seated.Contains(stay.Goes.Name));
        var idle = (operation.Circulation?.Idle ?? []).Select(station => new Stay(
            station,
            null,
            Stay.Dawn,
            null,
            Stay.Dusk
        )
        {
            Clearing = 0,
        });
        var ends = operation.Circulation is null ? trains.SelectMany(AtItsEnds) : [];
        return underWay.Concat(standing).Concat(idle).Concat(ends);
    }

    /// <summary>
    /// Without trainsets, all that is known is that a train is there as it leaves, and as it arrives.
    /// </summary>
    private static IEnumerable<Stay> AtItsEnds(Trip train)
    {
        var (origin, _, departure, _) = train.Origin;
        var (destination, arrival, _, _) = train.Destination;
        yield return new Stay(origin, null, departure - 1, train.EachLeg()[0], departure);
        yield return new Stay(destination, train.EachLeg()[^1], arrival, null, arrival + 1);
    }

    private IEnumerable<Stay> OnTheWay(Trip train)
    {
        var legs = train.EachLeg();
        foreach (var (index, leg) in legs.Index())
        {
            var first = Array.FindIndex(leg.Calls, call => call.Stops);
            var last = Array.FindLastIndex(leg.Calls, call => call.Stops);
            foreach (var call in leg.Calls[(first + 1)..last].Where(call => platforms.At(call.Station) is not null))
            {
                yield return new Stay(call.Station, leg, call.Arrival, leg, call.Departure)
                {
                    IsCall = call.Stops && !leg.IsEmptyRun,
                };
            }

            if (legs.ElementAtOrDefault(index + 1) is { } next)
            {
                yield return new Stay(next.Origin.Station, leg, leg.Destination.Arrival, next, next.Origin.Departure)
                {
                    IsCall = true,
                };
            }
        }
    }

    /// <summary>Next to an empty run that is excused, a set stays only as long as its trip needs.</summary>
    private IEnumerable<Stay> Between(IReadOnlyList<Trip> duty)
    {
        var clearing = Platforms.Clearing(scenario.Operating.Fleets.Of(duty[0]));
        for (var next = 0; next <= duty.Count; next++)
        {
            var came = next > 0 ? duty[next - 1] : null;
            var goes = next < duty.Count ? duty[next] : null;
            var station = came?.Destination.Station ?? goes!.Origin.Station;
            var stay = new Stay(
                station,
                came,
                came?.Destination.Arrival ?? Stay.Dawn,
                goes,
                goes?.Origin.Departure ?? Stay.Dusk
            )
            {
                Clearing = clearing,
            };
            bool IsKnown(Trip? run) => run is null ? countsNights : !run.IsEmptyRun || onTrack.Contains(run.Name);
            if (IsKnown(came) && IsKnown(goes))
            {
                yield return stay;
            }
            else if (came is not null && IsKnown(came))
            {
                yield return stay with
                {
                    Goes = null,
                    Until = stay.From + Math.Max(1, clearing),
                    Clearing = null,
                };
            }
            else if (goes is not null && IsKnown(goes))
            {
                yield return stay with
                {
                    Came = null,
                    From = stay.Until - Math.Max(1, clearing),
                    Clearing = null,
                };
            }
        }
    }
}
