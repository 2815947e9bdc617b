using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// An island's first days: today's, repaired; the thinnest and thickest; then the square-root rule at every price.
/// </summary>
internal sealed class DaySeeds(DayProblem problem, DayBuilder builder)
{
    /// <summary>After this many days that do not fit, there is probably none.</summary>
    private const int MostFailures = 60;

    /// <summary>After this many, the track counts as crowded.</summary>
    private const int FewFailures = 4;

    /// <summary>A trip of today's stands for a pattern if they have this share of their sections in common.</summary>
    private const double LeastLikeness = 0.5;
    private readonly DayRules rules = problem.Rules;
    private readonly SquareRootRule squareRoot = new(problem.Rules, problem.Flows);

    private enum SeedKind
    {
        Today,
        Thinnest,
        Thickest,
        EvenHeadway,
        SquareRoot,
    }

    public IEnumerable<int[]> For(Island island)
    {
        var random = island.Random;
        var today = problem.Scenario.Today();
        var failures = 0;
        for (var seed = today.Length > 0 ? 0 : 1; failures < MostFailures && island.Remaining > 0; seed++)
        {
            var wished = KindOf(seed, isCrowded: failures > FewFailures) switch
            {
                SeedKind.Today => Nearest(today),
                SeedKind.Thinnest => Regular(rules.MaxGap, random),
                SeedKind.Thickest => Regular(rules.MinGap, random),
                SeedKind.EvenHeadway => Regular(RandomHeadway(random), random),
                _ => AtRandomPrice(random),
            };
            if (builder.Lay(pattern => wished[pattern], random))
                yield return builder.Genes(Memes.Random(random, rules.Patterns.Length));
            else
                failures++;
        }
    }

    /// <summary>
    /// Trains at one headway, each pattern with a phase of its own. On crowded track, this is what fits.
    /// </summary>
    public ILookup<int, int> Regular(int headway, RandomStream random)
    {
        var earliest = Math.Max(rules.Earliest, rules.Ceiling(rules.First - headway + 1));
        int[] starts = [.. Departures.Until(earliest, rules.Step, rules.First).Times()];
        int[] FromAnyStart()
        {
            var first = random.Below(starts.Length);
            return [.. starts[first..], .. starts[..first]];
        }

        int[][] wishes = [.. Enumerable.Range(0, rules.Mains).Select(_ => FromAnyStart())];
        var phases = Phasing.Find(rules.Separation, headway, wishes)
            ?? Phasing.Find(rules.Separation, headway, [.. wishes.Select(_ => starts)])
            ?? [.. wishes.Select(own => own[0])];
        var trains =
            from pattern in Enumerable.Range(0, rules.Mains)
            from time in Departures.Until(phases[pattern], headway, rules.Last + headway - 1).Times()
            select new Departure(pattern, time);
        return trains.ToLookup(train => train.Pattern, train => train.Time);
    }

    private static SeedKind KindOf(int seed, bool isCrowded) =>
        seed switch
        {
            0 => SeedKind.Today,
            1 => SeedKind.Thinnest,
            2 => SeedKind.Thickest,
            // On crowded track the square-root rule seldom fits, so it gets one turn in four.
            _ when isCrowded => (seed % 4) switch
            {
                0 => SeedKind.Thinnest,
                1 => SeedKind.SquareRoot,
                _ => SeedKind.EvenHeadway,
            },
            _ => SeedKind.SquareRoot,
        };

    private int RandomHeadway(RandomStream random) =>
        rules.Step * random.Between(rules.MinGap / rules.Step, rules.MaxGap / rules.Step);

    private ILookup<int, int> AtRandomPrice(RandomStream random)
    {
        var passengerSeconds = problem.Pricing.PerRunningSecond * 60 / random.Pick(problem.SearchWeights);

        // The rule knows nothing of the fleet's price, so running is made to look dearer more often than cheaper.
        var markUp = 0.7 + 1.5 * random.Fraction();
        var fullest = 0.8 + 0.4 * random.Fraction();
        return squareRoot.Departures(passengerSeconds * markUp, fullest, random);
    }

    /// <summary>
    /// Each trip becomes the planned pattern that shares most of its track, or is dropped if none is like it.
    /// </summary>
    private ILookup<int, int> Nearest(Trip[] trips)
    {
        var sections = Array.ConvertAll(rules.Patterns, pattern => pattern.Sections().ToHashSet());
        var trains = new List<Departure>();
        foreach (var trip in trips)
        {
            var own = trip
                .Calls.Zip(trip.Calls.Skip(1), (from, to) => new Section(from.Station, to.Station))
                .ToHashSet();
            var likenesses = sections.Select(theirs => (double)own.Count(theirs.Contains) / own.Union(theirs).Count());
            var (pattern, likeness) = likenesses.Index().MaxBy(candidate => candidate.Item);
            if (likeness >= LeastLikeness && rules.Patterns[pattern].DepartureOf(trip) is { } time)
                trains.Add(new Departure(pattern, time));
        }
        return trains.OrderBy(train => train.Time).ToLookup(train => train.Pattern, train => train.Time);
    }
}
