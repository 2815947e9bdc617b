namespace RailGrid.Core;

/// <summary>
/// No trip runs or stands for less time than <c>running_times.csv</c> gives for its hour. Today's own trips and locked
/// ones are as they are.
/// </summary>
internal sealed class RunningTimeRule(Scenario scenario) : IRule
{
    public string Name => "running time";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var given = scenario.Today().Concat(scenario.Operating.LockedTrips).ToHashSet(ChangedTrips.AsPublished);
        var planned = operation.Trips.Where(trip => !given.Contains(trip));
        var known = new Dictionary<(string, Section), TimesInHours[]>();
        TimesInHours[] HoursOf(string line, Section section)
        {
            if (!known.ContainsKey((line, section)))
                known[(line, section)] = scenario.Operating.RunningTimes.Over(line, section);
            return known[(line, section)];
        }
        return planned.SelectMany(trip => Check(trip, HoursOf));
    }

    private IEnumerable<Violation> Check(Trip trip, Func<string, Section, TimesInHours[]> hoursOf)
    {
        var stops = trip.Stops();
        for (var call = 1; call < stops.Length; call++)
        {
            var section = new Section(stops[call - 1].Station, stops[call].Station);
            var enters = stops[call - 1].Departure;
            var least = Array.Find(hoursOf(trip.Line, section), hours => hours.Start <= enters && enters < hours.End);
            var run = stops[call].Arrival - enters;
            var dwell = stops[call].Departure - stops[call].Arrival;
            var fault =
                run < least.Run ? $"runs for {run} s, and needs {least.Run} s"
                : dwell < least.Dwell && call + 1 < stops.Length
                    ? $"then stands for {dwell} s, and needs {least.Dwell} s"
                : null;
            if (fault is null)
                continue;
            var place = $"{scenario.Network.Describe(section)} at {Clock.Format(enters)}";
            yield return new Violation($"{place}: {trip.Name} {fault}", trip.Name)
            {
                Section = section,
                Time = enters,
                Where = new(RunningTimes.Shape.File),
            };
        }
    }
}
