using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>Each line and direction that has mandatory trains sends one at each slot, on every day.</summary>
internal sealed class MandatorySlotRule(LinePlan plan) : IRule
{
    public string Name => "mandatory slot";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var mandatory = PlannedTrip.Among(operation.Trips, plan).Where(trip => trip.Train.Mandatory);
        var daysLeaving = mandatory.ToLookup(trip => (trip.Train.Line, trip.Departure), trip => trip.Train.Days);
        foreach (var line in plan.MandatoryLines)
        {
            foreach (var slot in plan.Slots)
            {
                var open = daysLeaving[(line, slot)].Aggregate(Days.All, (left, days) => left & ~days);
                foreach (var day in open.Split())
                    yield return Explain(line, slot, day);
            }
        }
    }

    private static Violation Explain(Pattern line, int slot, Days day) =>
        new($"no mandatory train of {line.Line}/{line.Direction} at {Clock.Short(slot)} on {day}") { Time = slot };
}
