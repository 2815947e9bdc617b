using RailGrid.Core;

namespace RailGrid.Tests.Operations;

/// <summary>
/// Runs a timetable on a wall clock, a second at a time, with a queue of trains and two signals on each section. It
/// shares nothing with the checker.
/// </summary>
internal static class SecondBySecond
{
    /// <summary>A week, and enough of the next for Sunday's last trains to end.</summary>
    private const int SimulatedDays = 9;

    /// <summary>
    /// The sections on which a train meets a red signal, or comes out ahead of one that went in before it.
    /// </summary>
    public static HashSet<Section> UnsafeSections(IReadOnlyList<Trip> trips, Headways headways)
    {
        var movements = (
            from day in Enumerable.Range(0, SimulatedDays)
            from trip in trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)
            where trip.Days.Includes(Week.Each[day % 7])
            from hop in trip.Calls.Zip(trip.Calls.Skip(1))
            select new Movement(
                trip.Name,
                new(hop.First.Station, hop.Second.Station),
                day * Clock.Day + hop.First.Departure,
                day * Clock.Day + hop.Second.Arrival
            )
        ).ToList();
        var entering = movements.OrderBy(train => train.Trip, StringComparer.Ordinal).ToLookup(train => train.Enters);
        var leaving = movements.ToLookup(train => train.Leaves);
        var blocks = movements
            .Select(train => train.Section)
            .Distinct()
            .ToDictionary(section => section, _ => new Block());
        var found = new HashSet<Section>();
        for (var now = 0; now < (SimulatedDays + 1) * Clock.Day; now++)
        {
            if (!entering.Contains(now) && !leaving.Contains(now))
                continue;
            foreach (var train in entering[now])
            {
                var block = blocks[train.Section];
                if (now < block.EntryClears)
                    found.Add(train.Section);
                block.EntryClears = now + headways.Entering;
                block.Trains.Add(train);
            }
            foreach (var train in leaving[now])
            {
                var block = blocks[train.Section];
                var isBehindAnother = block
                    .Trains.TakeWhile(ahead => !ReferenceEquals(ahead, train))
                    .Any(ahead => ahead.Leaves > now);
                if (now < block.ExitClears || isBehindAnother)
                    found.Add(train.Section);
                block.ExitClears = now + headways.Leaving;
                block.Trains.Remove(train);
            }
        }
        return found;
    }

    private sealed record Movement(string Trip, Section Section, int Enters, int Leaves);

    private sealed class Block
    {
        public List<Movement> Trains { get; } = [];

        public int EntryClears { get; set; }

        public int ExitClears { get; set; }
    }
}
