using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Planners.Day;
using RailGrid.Search;
using RailGrid.Tests.Day;

namespace RailGrid.Tests;

/// <summary>Each search's own form of the railway's rules, against the checker, on seeded random railways.</summary>
public class FastFormTests
{
    private static readonly string[] Rules =
    [
        SingleTrackRule.RuleName,
        OvertakingRule.RuleName,
        PlatformRule.RuleName,
        ThroughRule.RuleName,
    ];

    public static TheoryData<int> Seeds => Scenarios.Seeds(16);

    private static string[] Works(int seed) =>
        seed % 4 > 0
            ? []
            :
            [
                "what_if.single_line_from=M",
                "what_if.single_line_to=O",
                "what_if.platform_out_at=D",
                "what_if.works_start=07:00",
                "what_if.works_end=07:40",
            ];

    [Theory]
    [InlineData(0)]
    [InlineData(Clock.Day)]
    [InlineData(-Clock.Day)]
    public void An_empty_run_does_not_pass_a_standing_train_of_any_day(int later)
    {
        var scenario = Scenarios.Example("suburban");
        var track = scenario.Network.Track;
        var places = scenario.Operating.PassingPlaces;
        var (train, stand) = (
            from trip in scenario.Today()
            from passage in track.PassagesOf(trip)
            where
                passage.CameBy is not null
                && !places.HasPassingTrack(passage.Section.From)
                && passage.Enters > passage.DrawsUp + 2
            select (trip, passage)
        ).First();
        var slots = new TrackSlots(track, Headways.Safety(scenario), Recurrence.Weekly) { PassingPlaces = places };
        slots.Add(train);

        bool MayPassAt(int time) =>
            slots.MayStand(stand.CameBy!.Value, stand.Track, new TimeRange(time, time).Shifted(later));
        Assert.False(MayPassAt(stand.DrawsUp + 1));
        Assert.True(MayPassAt(stand.Enters + 1));
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Pricing_each_move_equals_pricing_the_whole_day_again(int seed)
    {
        using var railway = new RandomRailway(seed);
        railway.AddTimetable();
        var problem = new DayProblem(railway.Read(Works(seed)));
        PricingTests.AssertMovesPricedExactly(
            PricingTests.DraftOf(problem, new DayStart(problem).Usual(), softness: 0.3),
            seed
        );
    }

    [Fact]
    public void The_day_search_finds_each_rule_broken_just_where_the_checker_does()
    {
        Thorough.Require();
        var seen = new HashSet<(string Rule, bool IsBroken)>();
        var coupled = 0;
        for (var seed = 1; seed <= Math.Max(8, Thorough.Seeds(16)); seed++)
        {
            using var railway = new RandomRailway(seed);
            railway.AddTimetable();
            var problem = new DayProblem(railway.Read(Works(seed)));
            var draft = PricingTests.DraftOf(problem, new DayStart(problem).Usual());
            for (var walk = 0; walk < 16; walk++)
            {
                Wander(problem, draft, waived: Rules[walk % Rules.Length], railway.Random);
                var trips = problem.Rules.Trips(draft.Genes());
                var circulation = new Circulator(problem.Scenario).With(
                    trips,
                    Circulator.Named(problem.Rules.EmptyRuns(draft.Genes()), trips)
                );
                var broken = problem
                    .Days[0]
                    .Checker.Check(circulation.AsOperation(problem.Scenario.Network))
                    .ToLookup(violation => violation.Rule);
                coupled += problem.Scenario.Network.Portions.CouplingsOf(trips).Pairs.Count;
                Assert.True(
                    draft.Total().Faults > 0 || broken.Count == 0,
                    $"seed {seed}: {broken.FirstOrDefault()?.First().Description}"
                );

                // A fast form takes trains on one track to be in order, and trains that do not run through to be apart.
                if (draft.Pricing.FaultsOf(HeadwayRule.RuleName) > 0 || !RunsThroughAsPlanned(problem, draft, trips))
                    continue;
                Assert.Empty(broken[HeadwayRule.RuleName]);
                Scenarios.AssertClose(
                    new Bill(problem.Scenario, circulation).RunningCost
                        + 8.5 * new Bill(problem.Scenario, circulation).EmptyMinutes,
                    draft.Movable.Sum(train => train.Own.Cost)
                );
                foreach (var rule in Rules)
                {
                    Assert.True(
                        draft.Pricing.FaultsOf(rule) > 0 == broken[rule].Any(),
                        $"seed {seed}, {rule}: {broken[rule].FirstOrDefault()?.Description}"
                    );
                    seen.Add((rule, broken[rule].Any()));
                }
            }
        }
        Assert.Equal(2 * Rules.Length, seen.Count);
        Assert.True(coupled > 0);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Two_trains_are_forbidden_just_where_the_checker_finds_fault(int seed)
    {
        using var railway = new RandomRailway(seed, asOneTrain: false);
        railway.Folder.Write("platforms.csv", "station,platforms\nE,1\nB,1\n");
        var scenario = railway.Read();
        var patterns = scenario.Network.Patterns;
        var separation = new Separation(patterns, scenario);
        var checker = TimetableChecker.For(scenario);
        var forbidden = 0;
        for (var draw = 0; draw < 1500; draw++)
        {
            var (a, b) = (railway.Random.Below(patterns.Length), railway.Random.Below(patterns.Length));
            var difference = 15 * railway.Random.Between(-70, 70) + 7;
            Trip[] trips = [patterns[a].TripAt(7 * Clock.Hour + difference), patterns[b].TripAt(7 * Clock.Hour)];
            var isForbidden = separation.Forbidden(a, b).Holding(difference) is not null;
            Assert.Equal(checker.Check(new Operation(scenario.Network, trips, Recurrence.Once)).Count > 0, isForbidden);
            forbidden += isForbidden ? 1 : 0;
        }
        Assert.InRange(forbidden, 20, 1000);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Trains_without_a_platform_are_counted_as_the_checker_counts_them(int seed)
    {
        using var railway = new RandomRailway(seed, asOneTrain: false);
        var scenario = railway.Read(Works(seed));
        var patterns = scenario.Network.Patterns;
        var counter = new PlatformCounter(scenario, patterns);
        var checker = TimetableChecker.OfTrack(scenario);
        var crowded = 0;
        for (var draw = 0; draw < 40; draw++)
        {
            var departures = new List<Departure>();
            Trip[] Trips() => [.. departures.Select(own => patterns[own.Pattern].TripAt(own.Time))];
            for (var train = 0; train < 2 * draw; train++)
            {
                departures.Add(
                    new Departure(
                        railway.Random.Below(patterns.Length),
                        7 * Clock.Hour + 10 * railway.Random.Below(300)
                    )
                );
                if (checker.Check(new Operation(scenario.Network, Trips(), Recurrence.Once)).Count > 0)
                    departures.RemoveAt(departures.Count - 1);
            }

            var circulation = Circulation.Fewest(Trips(), scenario.Network, scenario.Operating.Fleets);
            var faults = new PlatformRule(scenario, countsNights: false)
                .Check(circulation.AsOperation(scenario.Network))
                .Count();
            Assert.Equal(faults, counter.Excess([.. departures]));
            crowded += faults > 0 ? 1 : 0;
        }
        Assert.InRange(crowded, 1, 39);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Empty_runs_that_are_fitted_in_keep_the_rules_of_the_track(int seed)
    {
        using var railway = new RandomRailway(2 * seed, asOneTrain: seed % 2 == 0);
        var scenario = railway.Read(Works(seed));
        var checker = TimetableChecker.OfTrack(scenario);
        var trips = new List<Trip>();
        foreach (var trip in railway.AddTimetable().Concat(railway.AddTimetable()).DistinctBy(trip => trip.Name))
        {
            if (checker.Check(new Operation(scenario.Network, [.. trips, trip], Recurrence.Weekly)).Count == 0)
                trips.Add(trip);
        }

        var circulation = new Circulator(scenario).OnTrack(trips);
        Assert.NotEmpty(circulation.EmptyRuns);
        Assert.Empty(
            checker.Check(circulation.AsOperation(scenario.Network)).Select(violation => violation.Description)
        );
    }

    [Theory, MemberData(nameof(Seeds))]
    public void Every_train_gets_a_platform_to_itself_unless_the_checker_finds_too_few(int seed)
    {
        using var railway = new RandomRailway(seed);
        var scenario = railway.Read(Works(4));
        for (var draw = 0; draw < 10; draw++)
        {
            var operation = Circulation
                .Fewest(railway.AddTimetable(), scenario.Network, scenario.Operating.Fleets)
                .AsOperation(scenario.Network);
            var crowded = new PlatformRule(scenario, countsNights: true)
                .Check(operation)
                .Select(violation => violation.Where)
                .ToList();
            foreach (var (station, visits) in new StationVisits(scenario, operation, countsNights: true).All())
            {
                var assigned = new PlatformAssignment(scenario, station).Of(visits).ToList();
                Assert.True(crowded.Contains(station.Where) || assigned.TrueForAll(own => own.Platform is not null));
                Assert.True(
                    station.Sidings > 0
                        || crowded.Contains(station.Where) == assigned.Exists(own => own.Platform is null)
                );
                Assert.All(assigned.Where(own => own.Visit.Stays.Length == 0 && own.Platform is not null), own =>
                    Assert.Equal("2", own.Platform)
                );
                foreach (
                    var platform in assigned
                        .Where(own => own.Platform is not null)
                        .GroupBy(own => own.Platform, own => own.Visit)
                )
                {
                    Assert.All(platform.Zip(platform.Skip(1)), pair =>
                        Assert.True(pair.First.Until <= pair.Second.From)
                    );
                }
            }
        }
    }

    /// <summary>Walks and mends with one rule left out, so that it is the one most likely to be broken.</summary>
    private static void Wander(DayProblem problem, Draft draft, string waived, RandomStream random)
    {
        var genes = Packed.Of(draft.Genes());
        var prices = new Prices(Weight: 0.3, Fault: 1e4, Roughness: 0, Temperature: 300);
        var free = problem.Search.DraftOf(
            new PricedDay(genes, genes, prices, Leniency.None with { Waived = waived }),
            DayPart.Whole
        );
        new Annealer(free).Mend(8000, prices, random, CancellationToken.None);
        new Annealer(free).Walk(1500, prices, random, CancellationToken.None);
        draft.Load(free.Genes(), TrainRange.All);
    }

    /// <summary>A train that ends and one that starts just after it are one to the judge, which only helps.</summary>
    private static bool RunsThroughAsPlanned(DayProblem problem, Draft draft, Trip[] trips)
    {
        var planned = draft
            .Movable.Where(train => !train.Course.IsEmpty)
            .Select(train => problem.Rules.TripsOf(train)[^1].Name);
        return problem
            .Scenario.Network.Through.Join(trips, roundRings: false)
            .Select(train => train.EachLeg()[^1].Name)
            .ToHashSet()
            .SetEquals(planned);
    }
}
