using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Says a proposal as a planner would: the line, the hours, the new headway, and what comes of it.</summary>
internal sealed class ProposalWords(Scenario scenario, Trip[] baseline)
{
    /// <summary>Changes that are further apart are told apart.</summary>
    private const int Pause = 90 * Clock.Minute;

    /// <summary>Hours are told to this.</summary>
    private const int Quarter = 15 * Clock.Minute;

    private const int MostSpellsTold = 6;

    /// <param name="before">
    /// The baseline, whose passengers over those sections in those hours share the change in time.
    /// </param>
    public string Of(Proposal proposal, JudgedDays before, JudgedDays after)
    {
        var cost = after.Cost - before.Cost;
        var served = before.Unserved - after.Unserved;
        var longer = after.First.ChangesFrom(before.First).ByStationAndHour.Sum(own => own.Change.Seconds);
        var spells = proposal.All.GroupBy(trip => trip.Line).SelectMany(line => Spells(line, proposal)).ToList();
        var told = spells
            .OrderByDescending(spell => spell.Trips)
            .Take(MostSpellsTold)
            .OrderBy(spell => spell.Hours.From)
            .ToList();
        var others = spells.Except(told).Sum(spell => spell.Trips);
        var changes =
            string.Join(". ", told.Select(Describe)) + (others > 0 ? $". {others:N0} more trips change elsewhere" : "");
        var currency = $" {scenario.Get(ScenarioSettings.Currency)}".TrimEnd();
        var money =
            Math.Abs(cost) < 0.5
                ? "costs the same"
                : $"{(cost < 0 ? "saves" : "costs")} {Math.Abs(cost):N0}{currency} a day";
        var seconds = longer / Math.Max(1, Boardings(spells, before.First));
        var time =
            Math.Abs(seconds) < 0.5 ? "journeys there take as long"
            : seconds > 0 ? $"adds {seconds:N0} s to a journey there"
            : $"takes {-seconds:N0} s off a journey there";
        var reach =
            Math.Abs(served) < 0.5
                ? ""
                : $", serves {Math.Abs(served):N0} {(served > 0 ? "more" : "fewer")} passengers";
        return $"{changes}; {money}, {time}{reach}";
    }

    private static IEnumerable<Proposal> Spells(IEnumerable<Trip> ofLine, Proposal proposal)
    {
        var spells = new List<List<Trip>>();
        foreach (var trip in ofLine.OrderBy(trip => trip.Origin.Departure))
        {
            if (spells.Count == 0 || trip.Origin.Departure - spells[^1][^1].Origin.Departure > Pause)
                spells.Add([]);
            spells[^1].Add(trip);
        }

        return spells.Select(trips => new Proposal(
            [.. trips.Intersect(proposal.Withdrawn)],
            [.. trips.Intersect(proposal.Added)]
        ));
    }

    private static TimeRange Told(Proposal spell) =>
        new(spell.Hours.From / Quarter * Quarter, (spell.Hours.To / Quarter + 1) * Quarter);

    private static double Boardings(List<Proposal> spells, Judgement before)
    {
        var crossings =
            from spell in spells
            from trip in spell.All
            let stops = trip.Stops()
            from hop in stops.Zip(stops.Skip(1))
            group Told(spell).Shifted(hop.First.Departure - trip.Origin.Departure) by new Section(
                hop.First.Station,
                hop.Second.Station
            );
        var hours = crossings.ToDictionary(section => section.Key, section => section.Distinct().ToList());
        bool IsThere(Hop hop) =>
            hours.TryGetValue(new Section(hop.Origin, hop.Target), out var own)
            && own.Exists(range => range.Contains(hop.Departure));
        return before
            .Loading.Hops.Zip(before.Loading.Loads)
            .Where(hop => IsThere(hop.First))
            .Sum(hop => hop.Second.Boarded);
    }

    private static string Count(int trips) => trips == 1 ? "1 trip" : $"{trips} trips";

    private string Describe(Proposal spell)
    {
        var more = spell.Added.Length - spell.Withdrawn.Length;
        var moved = Math.Min(spell.Added.Length, spell.Withdrawn.Length);
        string?[] parts =
        [
            more == 0 ? null : Headways(spell),
            more == 0 ? null : $"{Count(Math.Abs(more))} {(more > 0 ? "more" : "fewer")}",
            moved == 0 ? null : $"{Count(moved)} re-timed",
        ];
        var hours = Told(spell);
        return $"{spell.All.First().Line}, {Clock.Short(hours.From)} to {Clock.Short(hours.To)}: "
            + $"{string.Join(", ", parts.OfType<string>())}";
    }

    /// <summary>
    /// In the direction that changes most, between the two trains that stay. Null at an end of the service.
    /// </summary>
    private string? Headways(Proposal spell)
    {
        int More(LineWay way) =>
            spell.Added.Count(trip => LineWay.Of(trip) == way) - spell.Withdrawn.Count(trip => LineWay.Of(trip) == way);
        var way = spell.All.Select(LineWay.Of).Distinct().MaxBy(own => Math.Abs(More(own)));
        var pattern = scenario.Network.Find(way.Line, way.Direction);
        int[] Times(IEnumerable<Trip> trips) =>
            [
                .. trips
                    .Where(trip => LineWay.Of(trip) == way)
                    .Select(trip => pattern?.DepartureOf(trip) ?? trip.Origin.Departure)
                    .Order(),
            ];
        var changed = Times(spell.All);
        var times = Times(baseline);
        var from = Array.FindLastIndex(times, time => time < changed[0]);
        var until = Array.FindIndex(times, time => time > changed[^1]);
        if (from < 0 || until < 0 || times[until] - times[from] > Clock.Hour * (until - from + Math.Min(0, More(way))))
            return null;
        string Mean(int gaps) => $"{(times[until] - times[from]) / 60.0 / gaps:0.#}";
        var gaps = until - from;
        return Mean(gaps + More(way)) == Mean(gaps)
            ? null
            : $"every {Mean(gaps + More(way))} minutes in place of {Mean(gaps)}";
    }
}
