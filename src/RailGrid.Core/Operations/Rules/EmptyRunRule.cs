namespace RailGrid.Core;

/// <summary>An empty run goes over its fleet's sections, no faster than their running times.</summary>
internal sealed class EmptyRunRule(Fleets fleets) : IRule
{
    public string Name => "empty run";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var runs in (operation.Circulation?.EmptyRuns ?? []).GroupBy(fleets.Of))
        {
            var track = new FleetTrack(runs.Key);
            foreach (var violation in runs.SelectMany(run => Check(operation.Network, track, run)))
                yield return violation;
        }
    }

    private static IEnumerable<Violation> Check(Network network, FleetTrack track, Trip run)
    {
        foreach (var (from, to) in run.Calls.Zip(run.Calls.Skip(1)))
        {
            var section = new Section(from.Station, to.Station);
            var least = track.Over(section)?.Seconds;
            var taken = to.Arrival - from.Departure;
            if (taken >= least)
                continue;
            var fault = least is null
                ? "which is no section of its fleet"
                : $"in {taken} s, where trains need {least} s";
            yield return new Violation($"{run.Name} runs from {network.Describe(section)}, {fault}", run.Name)
            {
                Section = section,
                Time = from.Departure,
            };
        }
    }
}
