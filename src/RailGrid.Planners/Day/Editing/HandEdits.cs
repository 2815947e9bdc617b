using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One thing that a planner does to a train.</summary>
/// <param name="Kind">move, hold, add, withdraw, lock or unlock.</param>
/// <param name="Trip">By name. A train that is added is a copy of it.</param>
/// <param name="Seconds">By which it is moved or held, or by which the copy is later.</param>
/// <param name="Call">Where it is held, counted from 0.</param>
internal sealed record HandEdit(string Kind, string Trip, int Seconds = 0, int Call = 0);

/// <summary>A timetable after some edits. A through train is edited whole.</summary>
internal sealed class HandEdits
{
    private const int MostEdits = 2000;

    private static readonly Location Where = new("edits");

    private readonly Scenario scenario;
    private readonly OrderedDictionary<string, Trip> trips;

    public HandEdits(Scenario scenario, Trip[] start, IReadOnlyList<HandEdit> edits)
    {
        if (edits.Count > MostEdits)
        {
            throw new InputException(
                Where,
                $"there are more than {MostEdits:N0} edits",
                "Save the plan, and edit the saved one"
            );
        }

        this.scenario = scenario;
        trips = new(start.Select(trip => KeyValuePair.Create(trip.Name, trip)));
        var locked = scenario.Operating.LockedTrips.ToHashSet(ChangedTrips.AsPublished);
        Locked = [.. start.Where(locked.Contains).Select(trip => trip.Name)];
        foreach (var edit in edits)
            Apply(edit);
    }

    public Trip[] Trips => [.. trips.Values];

    /// <summary>By name.</summary>
    public HashSet<string> Locked { get; }

    private void Apply(HandEdit edit)
    {
        var legs = TrainOf(edit.Trip);
        var names = legs.Select(leg => leg.Name);
        switch (edit.Kind)
        {
            case "move":
                Retimed(legs, edit.Seconds, hold: null).ForEach(leg => trips[leg.Name] = leg);
                break;
            case "hold":
                Retimed(legs, shift: 0, edit).ForEach(leg => trips[leg.Name] = leg);
                break;
            case "add":
                Retimed(legs, edit.Seconds, hold: null).ForEach(Add);
                break;
            case "withdraw":
                Array.ForEach(legs, leg => trips.Remove(leg.Name));
                Locked.ExceptWith(names);
                break;
            case "lock":
                Locked.UnionWith(names);
                break;
            case "unlock":
                Locked.ExceptWith(names);
                break;
            default:
                throw new InputException(
                    Where,
                    $"'{edit.Kind}' is no kind of edit",
                    "Give move, hold, add, withdraw, lock or unlock"
                );
        }
    }

    private Trip[] TrainOf(string? name)
    {
        if (name is null || !trips.TryGetValue(name, out var trip))
        {
            throw new InputException(
                Where,
                $"there is no trip '{name}'",
                "Name one of the plan's, or one that an earlier edit added"
            );
        }

        return scenario
            .Network.Through.Join(Trips, roundRings: false)
            .First(train => train.EachLeg().Contains(trip))
            .EachLeg();
    }

    private void Add(Trip trip)
    {
        var name = $"{trip.Line}-{trip.Direction}-{Clock.Format(trip.Origin.Departure)}";
        while (trips.ContainsKey(name))
            name += "+";
        trips[name] = trip with { Name = name };
    }

    /// <summary>In its new hours it may need longer than it did, and is then given that.</summary>
    private List<Trip> Retimed(Trip[] legs, int shift, HandEdit? hold)
    {
        if (
            hold is not null
            && (
                hold.Call <= 0
                || hold.Call >= trips[hold.Trip].Calls.Length - 1
                || !trips[hold.Trip].Calls[hold.Call].Stops
            )
        )
        {
            throw new InputException(
                Where,
                $"{hold.Trip} cannot be held at its call {hold.Call}",
                "Hold it at a stop between its ends"
            );
        }

        var later = Math.Clamp(shift, -Clock.Latest, Clock.Latest);
        var retimed = new List<Trip>();
        foreach (var leg in legs)
        {
            var calls = new List<Call>();
            foreach (var (at, own) in leg.Calls.Index())
            {
                var call = own.Shifted(later);
                var held =
                    hold?.Trip == leg.Name && hold.Call == at ? Math.Clamp(hold.Seconds, -Clock.Day, Clock.Day) : 0;
                if (call.Stops && calls.FindLastIndex(earlier => earlier.Stops) is >= 0 and var left)
                    call = InTime(leg.Line, calls[left], call, held, isLast: at == leg.Calls.Length - 1);
                later = call.Departure - own.Departure;
                calls.Add(call);
            }

            if (calls[0].Arrival < 0 || calls[^1].Departure > Clock.Latest)
                throw new InputException(Where, $"{leg.Name} would run outside the day", "Move it less far");
            retimed.Add(leg with { Calls = [.. calls] });
        }

        return retimed;
    }

    private Call InTime(string line, Call from, Call call, int held, bool isLast)
    {
        var hours = scenario.Operating.RunningTimes.Over(line, new Section(from.Station, call.Station));
        var least = Array.Find(hours, own => own.Start <= from.Departure && from.Departure < own.End);
        var arrival = Math.Max(call.Arrival, from.Departure + least.Run ?? 0);
        var dwell = Math.Max(call.Departure - call.Arrival + held, isLast ? 0 : least.Dwell ?? 0);
        return call with { Arrival = arrival, Departure = arrival + dwell };
    }
}
