using System.Diagnostics;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Day;

namespace RailGrid.Benchmarks;

/// <summary>How soon an edit by hand is answered, and how near each trip's worth is to what the judge finds.</summary>
internal static class EditBenchmark
{
    private const int EditsOfAKind = 5;
    private const int TripsValued = 40;
    private static readonly string[] Kinds = ["move", "hold", "add", "withdraw"];

    public static void Run(Bench bench)
    {
        foreach (var feed in new[] { RealFeed.Washington(bench), RealFeed.NewYork(bench) })
        {
            var problem = new DayProblem(
                new ScenarioFolder(feed.ImportWith(AppContext.BaseDirectory, bench), [], _ => { }).Read()
            );
            var scenario = problem.Scenario;
            var today = WorkingTimetable
                .Of(TimetableSource.Read(TimetableSource.Today, scenario, ReadOptions.Quiet))
                .On(scenario);
            Console.WriteLine($"{feed.Name}: {today.Trips.Length:N0} trips");
            Edits(problem, today with { EmptyRuns = [.. problem.Days[0].TodaysCirculation.EmptyRuns] });
            Worths(scenario.With(scenario.Settings.With(ScenarioSettings.Capacity, 100_000)));
        }
    }

    /// <summary>Each is made on top of all before it, as in the console.</summary>
    private static void Edits(DayProblem problem, WorkingTimetable start)
    {
        var trips = Array.FindAll(start.Trips, trip => trip.Calls.Length > 2 && trip.Calls[1].Stops);
        var count = EditsOfAKind * Kinds.Length;
        var edits = new List<HandEdit>();
        var seconds = new List<double>();
        for (var edit = 0; edit < count; edit++)
        {
            edits.Add(new(Kinds[edit % Kinds.Length], trips[edit * trips.Length / count].Name, Seconds: 90, Call: 1));
            var clock = Stopwatch.StartNew();
            _ = new QuickVerdict(problem, start, new HandEdits(problem.Scenario, start.Trips, edits).Trips);
            seconds.Add(clock.Elapsed.TotalSeconds);
        }
        Console.WriteLine(
            $"  an edit: median {seconds.Order().ElementAt(count / 2):N2} s, slowest {seconds.Max():N2} s"
        );
    }

    private static void Worths(Scenario scenario)
    {
        var model = new PassengerModel(scenario);
        var trips = scenario.Today();
        var judged = new Judgement(scenario, model, trips);
        var worths = TripWorths.Of(scenario, model, judged).ToJson();
        double Error(int index)
        {
            var without = model.Load([.. trips.Where((_, other) => other != index)]).PassengerMinutes;
            var expected = without - judged.Loading.PassengerMinutes;
            return Math.Abs((double)worths[index]!["worth_min"]! - expected) / Math.Max(1, Math.Abs(expected));
        }

        var errors = Enumerable
            .Range(0, TripsValued)
            .Select(place => Error(place * trips.Length / TripsValued))
            .Order()
            .ToList();
        Console.WriteLine(
            $"  the error of a worth, of {TripsValued} trips: median {errors[TripsValued / 2]:0.0%}, "
                + $"worst {errors[^1]:0.0%}"
        );
    }
}
