using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>
/// The railways of <c>Cases</c>: what the import finds, and what every plan keeps. Plans are read from their files, and
/// checked without the checker.
/// </summary>
public class RailwayCaseTests
{
    [Theory]
    [InlineData("through-running", "M", "B C")]
    [InlineData("ring-as-two-trips", "D", "C E")]
    public void Passengers_stay_seated_and_every_train_goes_on(string name, string station, string neighbours)
    {
        using var imported = new ImportedCase(name);
        Assert.Contains("with passengers seated", imported.ImportNotes);
        Assert.Equal(0, (double)Today(imported)["transfers"]!);
        Assert.Equal(0, (double)Today(imported)["unserved"]!, 0.01);

        // On its clock face nothing beats today, and there would be no new plan to look at.
        Assert.All(Plans(imported, "day.clock_face=false"), plan =>
        {
            var turns = plan
                .Duties.SelectMany(duty => duty.Zip([.. duty.Skip(1), []]))
                .Where(turn => turn.First[^1].Station == station)
                .ToList();
            Assert.NotEmpty(turns);
            Assert.All(turns, turn =>
            {
                Assert.Equal(60, turn.Second[0].Departure - turn.First[^1].Arrival);
                Assert.Equal(neighbours.Split(' '), new[] { turn.First[^2].Station, turn.Second[1].Station }.Order());
            });
        });
    }

    [Fact]
    public void An_express_passes_only_where_today_s_does()
    {
        using var imported = new ImportedCase("express-overtakes");
        Assert.Equal(["station", "D"], File.ReadAllLines(Path.Combine(imported.Scenario, "passing_places.csv")));

        Assert.All(Plans(imported), plan =>
        {
            foreach (var stretch in "A D,D G,G D,D A".Split(','))
            {
                var runs = plan.Between(stretch);
                Assert.NotEmpty(runs);
                Assert.All(runs.Zip(runs.Skip(1)), pair => Assert.True(pair.Second.To - pair.First.To >= 120));
            }
        });
    }

    [Fact]
    public void Opposite_trains_are_never_on_a_single_track_at_once()
    {
        using var imported = new ImportedCase("single-track");
        Assert.Contains("never meet from Cedar to Larch, Larch to Teal", imported.ImportNotes);
        Assert.Equal(0, (int)Today(imported)["conflicts"]!);

        Assert.All(Plans(imported), plan =>
        {
            foreach (var (up, down) in new[] { ("C L", "L C"), ("L T", "T L") })
            {
                Assert.NotEmpty(plan.Between(up));
                Assert.DoesNotContain(plan.Between(up), one =>
                    plan.Between(down).Exists(other => one.From < other.To && other.From < one.To)
                );
            }
        });
    }

    [Fact]
    public void A_terminus_with_one_platform_holds_one_trainset()
    {
        using var imported = new ImportedCase("terminus-platforms");
        Assert.All(Plans(imported), plan =>
        {
            Assert.DoesNotContain(plan.Duties, duty => duty[0][0].Station == "D");
            var runs = plan.Duties.SelectMany(duty => duty).ToList();
            var arrivals = runs.Where(run => run[^1].Station == "D").Select(run => run[^1].Arrival).Order().ToList();
            var departures = runs.Where(run => run[0].Station == "D").Select(run => run[0].Departure).Order();
            Assert.NotEmpty(arrivals);
            Assert.All(departures.Zip(arrivals.Skip(1)), pair => Assert.True(pair.First <= pair.Second));
        });
    }

    [Fact]
    public void Portions_are_one_train_on_the_trunk_and_are_paid_for_once()
    {
        using var imported = new ImportedCase("split-join", "--set", "trains.safety_headway_s=120");
        var today = Today(imported);
        Assert.Equal((576, 0, 0), ((double)today["train_min"]!, (int)today["conflicts"]!, (double)today["transfers"]!));

        var plans = Plans(imported);
        Assert.Contains(plans, plan => plan.Between("A C").Distinct().Count() < plan.Between("A C").Count);
        string[] trunk = ["A B", "B C", "C B", "B A"];
        Assert.All(plans.SelectMany(plan => trunk.Select(plan.Between)), runs =>
            Assert.All(runs.Zip(runs.Skip(1)), pair =>
                Assert.True(
                    pair.First == pair.Second
                        || Math.Min(pair.Second.From - pair.First.From, pair.Second.To - pair.First.To) >= 120
                )
            )
        );
    }

    [Theory]
    [InlineData("forbidden-change", "ride_min", 20)]
    [InlineData("pathways", "walk_min", 7)]
    public void A_change_is_made_only_where_and_as_quickly_as_the_feed_allows(
        string name,
        string figure,
        double minutesEach
    )
    {
        using var imported = new ImportedCase(name);
        Assert.Equal(100 * minutesEach, (double)Today(imported)[figure]!, 1);
        Assert.Equal(0, (double)Today(imported)["unserved"]!, 0.01);
    }

    [Theory]
    [InlineData("through-running", "through_running.csv")]
    [InlineData("ring-as-two-trips", "through_running.csv")]
    [InlineData("split-join", "portions.csv")]
    public void Through_trains_and_portions_survive_the_way_back_into_a_feed(string name, string table)
    {
        Thorough.Require();
        using var imported = new ImportedCase(name);
        imported.Solve("day", "search.evaluations=30000", "day.max_plans=2", "reliability.samples=1");
        var planned = InProcess
            .RailGrid("evaluate", imported.Scenario, "--timetable", imported["out/plans/p001/timetable.csv"], "--json")
            .Succeeded()
            .Json;
        var tuesday = new DateOnly(2025, 8, 12);

        // The plan may be today's, and a feed that has all of its trips would be handed back untouched.
        using var lacking = TempFolder.CopyOf(imported.Feed);
        var last = lacking.Read("stop_times.txt").TrimEnd().Split('\n')[^1].Split(',')[0];
        foreach (var file in new[] { "trips.txt", "stop_times.txt" })
        {
            var rows = lacking.Read(file).Split('\n').Where(row => !row.Split(',').Contains(last));
            lacking.Write(file, string.Join('\n', rows));
        }

        foreach (var way in new[] { new[] { "--into-feed", lacking.Root }, [] })
        {
            InProcess
                .RailGrid(["export", "gtfs", imported.Out, "--plan", "p001", "--out", imported["new.zip"], .. way])
                .Succeeded();
            var again = imported[$"again{way.Length}"];
            InProcess
                .RailGrid("import", "gtfs", imported["new.zip"], "--date", $"{tuesday:O}", "--out", again)
                .Succeeded();
            File.Copy(Path.Combine(imported.Scenario, Demand.File), Path.Combine(again, Demand.File), overwrite: true);

            var figures = InProcess.RailGrid("evaluate", again, "--json").Succeeded().Json;
            Assert.Equal(
                File.ReadAllLines(Path.Combine(imported.Scenario, table)).Length,
                File.ReadAllLines(Path.Combine(again, table)).Length
            );
            Assert.All(["transfers", "train_min", "conflicts", "trips"], (string figure) =>
                Assert.Equal((double)planned[figure]!, (double)figures[figure]!, 0.5)
            );

            using var feed = new FeedFiles(imported["new.zip"], ReadOptions.From(Settings.Defaults, _ => { }));
            var service = new FeedService(feed, new FeedRequest { Dates = new DateRange(tuesday, tuesday) }, _ => { });
            var blockOf = service.Trips.ToDictionary(trip => trip.Id, trip => trip.Block);
            var seated = new FeedTransfers(feed, service).Seated.Keys;
            Assert.DoesNotContain(null, blockOf.Values);
            Assert.Equal(table == "through_running.csv", seated.Count > 0);
            Assert.All(seated, pair => Assert.Equal(blockOf[pair.From], blockOf[pair.To]));
        }
    }

    private static JsonNode Today(ImportedCase imported)
    {
        InProcess.RailGrid("check", imported.Scenario).Succeeded();
        return InProcess.RailGrid("evaluate", imported.Scenario, "--json").Succeeded().Json;
    }

    private static List<WrittenDuties> Plans(ImportedCase imported, params string[] settings)
    {
        imported.Solve("day", ["search.evaluations=50000", "day.max_plans=6", "reliability.samples=2", .. settings]);
        var plans = Directory.GetDirectories(imported["out/plans"], "p*");
        Assert.True(plans.Length > 1);
        return [.. plans.Select(plan => new WrittenDuties(plan))];
    }
}
