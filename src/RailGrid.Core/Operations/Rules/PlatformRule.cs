namespace RailGrid.Core;

/// <summary>
/// No more trains are at a station than it has platforms, but for those that can stand in its sidings.
/// </summary>
/// <param name="countsNights">As for <see cref="StationVisits"/>.</param>
internal sealed class PlatformRule(Scenario scenario, bool countsNights) : IRule
{
    public const string RuleName = "platforms";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var faults = Faults(operation).ToList();
        if (faults.Count == 0 || operation.EmptyRuns.Any() || operation.Circulation?.EmptyRuns.Any() is not true)
            return faults;

        // Empty runs that are excused are a guess. The timetable is not blamed for a set that only they leave in the
        // way.
        var trips = operation.Circulation.AsOperation(scenario.Network).Trips;
        var plain = Circulation.Fewest(trips, scenario.Network, scenario.Operating.Fleets);
        var crowded = Faults(plain.AsOperation(scenario.Network)).Select(fault => fault.Where).ToHashSet();
        return faults.Where(fault => crowded.Contains(fault.Where));
    }

    /// <summary>Each visit that finds no room, with the one that it would have to wait for.</summary>
    public static IEnumerable<(Visit Comes, Visit InTheWay)> Crowded(IEnumerable<Visit> visits, int room)
    {
        var present = new List<Visit>();
        foreach (var visit in visits.OrderBy(visit => visit.From))
        {
            present.RemoveAll(other => other.Until <= visit.From);
            if (present.Count >= room)
                yield return (visit, present.OrderByDescending(other => other.Until).ElementAt(room - 1));
            present.Add(visit);
        }
    }

    private static Trip? RunOf(Visit visit) =>
        visit.Stays.Select(stay => stay.Came ?? stay.Goes).FirstOrDefault(run => run is not null);

    private static string Describe(Visit visit) =>
        visit.Stays switch
        {
            [] => "the engineering work",
            [{ Came: { } came }, ..] => came.Name,
            [{ Goes: { } goes }, ..] => $"the trainset of {goes.Name}",
            _ => "an idle trainset",
        };

    private IEnumerable<Violation> Faults(Operation operation) =>
        new StationVisits(scenario, operation, countsNights).All().SelectMany(own => Check(own.Station, own.Visits));

    private IEnumerable<Violation> Check(StationPlatforms station, List<Visit> visits)
    {
        var platforms = $"{station.Count} platform{(station.Count == 1 ? "" : "s")}";
        var atPlatforms = station.Sidings > 0 ? visits.SelectMany(visit => visit.Shunted()) : visits;
        var inAll = station.Sidings > 0 ? Crowded(visits, station.Count + station.Sidings) : [];
        return
        [
            .. Crowded(atPlatforms, station.Count)
                .Select(pair => Explain(station, pair.Comes, pair.InTheWay, platforms)),
            .. inAll.Select(pair =>
                Explain(station, pair.Comes, pair.InTheWay, $"{platforms} and sidings for {station.Sidings}")
            ),
        ];
    }

    private Violation Explain(StationPlatforms station, Visit comes, Visit inTheWay, string room)
    {
        var isAtNight = comes.From == Stay.Dawn;
        var place =
            $"{scenario.Network.Stations[station.Station].Name} "
            + $"{(isAtNight ? "overnight" : $"at {Clock.Format(comes.From)}")}";
        var fault =
            isAtNight ? $"{Describe(comes)} stands beside {Describe(inTheWay)}"
            : inTheWay.Until == Stay.Dusk
                ? $"{Describe(comes)} comes while {Describe(inTheWay)} stands there for the night"
            : $"{Describe(comes)} comes {inTheWay.Until - comes.From} s before {Describe(inTheWay)} has gone";
        var trips = new[] { RunOf(inTheWay), RunOf(comes) }.OfType<Trip>().Select(run => run.Name);
        return new Violation($"{place}: {fault}, and the station has {room}", [.. trips])
        {
            Time = isAtNight ? null : comes.From,
            Where = station.Where,
        };
    }
}
