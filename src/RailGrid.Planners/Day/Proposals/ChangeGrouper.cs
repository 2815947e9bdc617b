using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Sorts a plan's changes into a few groups, each of one line and some hours, with its trips out and back.
/// </summary>
internal sealed class ChangeGrouper(Scenario scenario, Trip[] before, Trip[] after)
{
    /// <summary>Nobody ticks through more. Lines are not put together for it, so a large network has more.</summary>
    private const int MostGroups = 24;

    private readonly Network network = scenario.Network;
    private readonly ChangedTrips changed = new(before, after);

    public List<Proposal> Groups()
    {
        var groups = Spells().ToList();
        foreach (var (one, other) in Trains(changed.Withdrawn).Concat(Trains(changed.Added)).Concat(InEachOthersWay()))
            Join(groups, one, other);
        Balance(groups);
        while (groups.Count > MostGroups && Nearest(groups, trip => trip.Line, (_, _) => true) is var (one, other))
            Join(groups, one, other);
        return groups;
    }

    public static void Join(List<Proposal> groups, Proposal one, Proposal other)
    {
        groups[groups.IndexOf(one)] = Proposal.Joining(one, other);
        groups.Remove(other);
    }

    /// <summary>The changed trips of one line and direction, between two that stay.</summary>
    private IEnumerable<Proposal> Spells()
    {
        var withdrawn = changed.Withdrawn.ToHashSet();
        var added = changed.Added.ToHashSet();
        foreach (var service in before.Concat(added).GroupBy(LineWay.Of))
        {
            var pattern = network.Find(service.Key.Line, service.Key.Direction);
            var spell = new List<Trip>();
            foreach (
                var trip in service.OrderBy(trip => pattern?.DepartureOf(trip) ?? trip.Origin.Departure).Append(null)
            )
            {
                if (trip is not null && (withdrawn.Contains(trip) || added.Contains(trip)))
                {
                    spell.Add(trip);
                }
                else if (spell.Count > 0)
                {
                    yield return new Proposal([.. spell.Where(withdrawn.Contains)], [.. spell.Where(added.Contains)]);
                    spell.Clear();
                }
            }
        }
    }

    private static void Join(List<Proposal> groups, Trip one, Trip other)
    {
        var first = groups.Find(group => group.All.Contains(one))!;
        var second = groups.Find(group => group.All.Contains(other))!;
        if (first != second)
            Join(groups, first, second);
    }

    /// <summary>The trips of a through train, and coupled portions, come and go together.</summary>
    private IEnumerable<(Trip One, Trip Other)> Trains(Trip[] trips) =>
        network
            .Through.Join(trips, roundRings: false)
            .SelectMany(train => train.EachLeg().Zip(train.EachLeg().Skip(1)))
            .Concat(network.Portions.CouplingsOf(trips).Pairs.Select(pair => (pair.One, pair.Other)));

    /// <summary>Each added trip with the withdrawn ones whose path it takes.</summary>
    private IEnumerable<(Trip Added, Trip Withdrawn)> InEachOthersWay()
    {
        var added = changed.Added.ToDictionary(trip => $"+{trip.Name}");
        var withdrawn = changed.Withdrawn.ToDictionary(trip => $"-{trip.Name}");
        Trip[] both = [.. added.Concat(withdrawn).Select(own => own.Value with { Name = own.Key })];
        var checker = new TimetableChecker(new HeadwayRule(Headways.Safety(scenario)) { NamesEveryPair = true });
        return from conflict in checker.Check(new Operation(network, both, Recurrence.Once))
            from one in conflict.Trips.Where(added.ContainsKey)
            from other in conflict.Trips.Where(withdrawn.ContainsKey)
            select (added[one], withdrawn[other]);
    }

    /// <summary>A group that leaves a trainset at one end goes with the nearest that brings it back.</summary>
    private void Balance(List<Proposal> groups)
    {
        while (true)
        {
            var left = groups.ToDictionary(group => group, Surplus);
            bool Mends(Proposal one, Proposal other) =>
                left[one].Sum(own => own.Value * left[other].GetValueOrDefault(own.Key)) < 0;
            if (
                Nearest(
                    groups.FindAll(group => left[group].Count > 0),
                    trip => scenario.Operating.Fleets.Of(trip).Name,
                    Mends
                )
                is not var (one, other)
            )
            {
                return;
            }

            Join(groups, one, other);
        }
    }

    /// <summary>By station: how many more sets end the day there.</summary>
    private static Dictionary<int, int> Surplus(Proposal group)
    {
        static IEnumerable<(int Station, int Sets)> Moved(Trip[] trips, int sign) =>
            trips.SelectMany(trip => new[] { (trip.Origin.Station, -sign), (trip.Destination.Station, sign) });
        return Moved(group.Added, 1)
            .Concat(Moved(group.Withdrawn, -1))
            .AggregateBy(own => own.Station, 0, (sum, own) => sum + own.Sets)
            .Where(own => own.Value != 0)
            .ToDictionary();
    }

    /// <summary>The two of one kind that would together span the least time. Null if there are none.</summary>
    private static (Proposal One, Proposal Other)? Nearest(
        List<Proposal> groups,
        Func<Trip, string> kindOf,
        Func<Proposal, Proposal, bool> suit
    )
    {
        var pairs =
            from alike in groups.GroupBy(own => kindOf(own.All.First()))
            from one in alike
            from other in alike
            where one != other && suit(one, other)
            select ((Proposal One, Proposal Other)?)(one, other);
        return pairs.MinBy(pair => pair!.Value.One.Hours.Union(pair.Value.Other.Hours).Seconds);
    }
}
