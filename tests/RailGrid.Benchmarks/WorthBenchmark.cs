using System.Runtime.Intrinsics;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Planners.Day;
using RailGrid.Search;

namespace RailGrid.Benchmarks;

/// <summary>
/// How often a second one core finds a trip's worth at another time. The baseline's has passengers alone, and RailGrid's
/// also has the track, the trainsets and every rule. <c>DOTNET_EnableAVX512=0</c> measures RailGrid without AVX-512.
/// </summary>
internal static class WorthBenchmark
{
    private const int BaselineRounds = 20;

    public static void Run(Bench bench)
    {
        Console.WriteLine($"AVX-512 is {(Vector512.IsHardwareAccelerated ? "on" : "off")}");
        foreach (var feed in new[] { RealFeed.Washington(bench), RealFeed.NewYork(bench) })
        {
            var scenario = feed.ImportWith(AppContext.BaseDirectory, bench);
            string[] files = [Path.Combine(scenario, "timetable.csv"), $"{bench.NewFolder()}.csv"];
            var retime = Bench.Run(
                "python3",
                ["-B", Bench.Reference("baselines", "retime.py"), scenario, .. files, $"{BaselineRounds}"]
            );
            var theirs = Bench.Pace(retime.Error);
            var ours = Rate(new DayProblem(new ScenarioFolder(scenario, [], _ => { }).Read()));
            Console.WriteLine(
                $"{feed.Name}: {ours:N0} worths a second, {ours / theirs:N2} times the baseline's {theirs:N0}"
            );
        }
    }

    /// <summary>Every stage is priced, though a search refuses most moves before the last.</summary>
    private static double Rate(DayProblem problem)
    {
        var today = Packed.Of(new DayStart(problem).Usual());
        var day = new PricedDay(today, today, new Prices(0, 0, 0, 0), Cooling.Cold.Leniency);
        var draft = problem.Search.DraftOf(day, DayPart.Whole);
        var moves = new MoveSet(draft);
        var random = new RandomStream(1);
        return Bench.Rate(() =>
        {
            var isMade = false;
            while (!isMade)
                isMade = moves.Make(MoveSet.SlideOfOneTrip, random.Pick(draft.Movable), random);
            foreach (var stage in Enum.GetValues<Stage>())
                draft.Change(stage);
            draft.Undo();
        });
    }
}
