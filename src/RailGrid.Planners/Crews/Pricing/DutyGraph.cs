using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>That a piece may follow another.</summary>
internal readonly record struct Onward(int Next, Gap Gap);

/// <summary>
/// First pieces of duties that have the same home, and start in the same hour. They are priced together.
/// </summary>
/// <param name="RideHome">By place. <see cref="CrewRules.Unlimited"/> where there is no way.</param>
/// <param name="IsHome">By place.</param>
internal sealed record Starts(int[] Pieces, int[] RidesIn, int[] RideHome, bool[] IsHome);

/// <summary>Some pieces in order of time, and which may follow which. Shared between threads.</summary>
internal sealed class DutyGraph
{
    public DutyGraph(CrewRules rules, Piece[] pieces)
    {
        Rules = rules;
        Pieces = pieces;
        var leaving = pieces
            .Index()
            .GroupBy(own => own.Item.From, own => own.Index)
            .Select(own => own.ToArray())
            .ToList();
        Onwards =
        [
            .. pieces.Select(
                (_, piece) => leaving.SelectMany(others => After(piece, others)).OrderBy(own => own.Next).ToArray()
            ),
        ];

        var homes = pieces.Select(piece => piece.From).Distinct().ToDictionary(place => place, rules.HomeOf);
        var byHome = pieces
            .Index()
            .Where(own => homes[own.Item.From] is not null)
            .GroupBy(own => string.Join(' ', homes[own.Item.From]!.Places ?? []));
        var starts = new List<Starts>();
        foreach (var alike in byHome)
        {
            var home = homes[alike.First().Item.From]!;
            var places = Enumerable.Range(0, rules.Network.Stations.Length).ToArray();
            var rideHome = Array.ConvertAll(places, place => rules.WayHome(home, place)?.Ride ?? CrewRules.Unlimited);
            var isHome = Array.ConvertAll(places, place => home.Places?.Contains(place) == true);
            foreach (var hour in alike.GroupBy(own => own.Item.Start / Clock.Hour))
            {
                starts.Add(
                    new Starts(
                        [.. hour.Select(own => own.Index)],
                        [.. hour.Select(own => homes[own.Item.From]!.Ride)],
                        rideHome,
                        isHome
                    )
                );
            }
        }
        Starts = [.. starts];

        var longestOfAll = Math.Min(
            rules.LongestOfAll,
            pieces.Max(piece => piece.End) - pieces[0].Start + rules.SignOn + rules.SignOff
        );
        UsualDuty = Math.Max(1, longestOfAll);
        UsualWork = Math.Max(
            1,
            Math.Min(rules.MostDriving, longestOfAll - rules.SignOn - rules.SignOff - rules.MealBreak)
        );
    }

    public CrewRules Rules { get; }

    public Piece[] Pieces { get; }

    /// <summary>By piece.</summary>
    public Onward[][] Onwards { get; }

    /// <summary>By piece: those that it may follow.</summary>
    public ILookup<int, int> Feeders =>
        field ??= Onwards
            .Index()
            .SelectMany(own => own.Item, (own, onward) => (onward.Next, own.Index))
            .ToLookup(own => own.Next, own => own.Index);

    public Starts[] Starts { get; }

    /// <summary>About the paid seconds of a full duty.</summary>
    public int UsualDuty { get; }

    /// <summary>About the seconds of pieces that fit in one.</summary>
    public int UsualWork { get; }

    /// <param name="others">Pieces that start at one place, in order.</param>
    private IEnumerable<Onward> After(int piece, int[] others)
    {
        var before = Pieces[piece];
        if (Rules.Ride(before.To, Pieces[others[0]].From) is null)
            yield break;

        var longest =
            Rules.SplitBreak < CrewRules.Unlimited
                ? Rules.LongestSplit
                : Math.Min(Rules.LongestGap, Rules.LongestOfAll);
        longest = Math.Max(longest, Math.Min(Rules.LongestGap, Rules.LongestOfAll));
        var first = Array.BinarySearch(others, piece + 1);
        for (
            var at = first < 0 ? ~first : first;
            at < others.Length && Pieces[others[at]].Start - before.End <= longest;
            at++
        )
        {
            var after = Pieces[others[at]];
            var gap = Rules.Between(before, after);
            var staysAboard = before.Trainset == after.Trainset && before.To == after.From;
            var mayChange =
                Rules.Places.IsRelief(before.To) && Rules.Places.IsRelief(after.From) && gap.Rest >= Rules.ChangeTrains;
            if (gap.Rest >= 0 && (gap.IsSplit || gap.Seconds <= Rules.LongestGap) && (staysAboard || mayChange))
                yield return new Onward(others[at], gap);
        }
    }
}
