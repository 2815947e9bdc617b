using System.Text;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>Reads scenarios and runs planners without a farm.</summary>
internal static class Scenarios
{
    public static Scenario Read(string folder, params string[] settings) =>
        new ScenarioFolder(folder, settings, _ => { }).Read();

    public static Scenario Example(string name, params string[] settings) => Read(Places.Example(name), settings);

    public static Scenario Shared(string name, params string[] settings) => Read(Places.Shared("data", name), settings);

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, Thorough.Seeds(count))];

    public static Solution Solve(string planner, Scenario scenario, int seed = 1)
    {
        var search = PlannerCatalogue.Named(planner).Pose(scenario).Begin(seed);
        foreach (var round in search.Rounds().Concat(search.Closing(complete: true)))
            round.RunHere();
        return search.Conclude(complete: true);
    }

    public static List<Violation> Conflicts(this Scenario scenario, IReadOnlyList<Trip> trips) =>
        scenario.Network.Conflicts(trips, scenario.Get(ScenarioSettings.SafetyHeadway));

    public static List<Violation> Conflicts(
        this Network network,
        IReadOnlyList<Trip> trips,
        int safetyHeadway,
        Recurrence recurrence = Recurrence.Once
    )
    {
        var checker = new TimetableChecker(new HeadwayRule(new Headways(safetyHeadway, safetyHeadway)));
        return checker.Check(new Operation(network, trips, recurrence));
    }

    public static Fitness[] Front(this Solution solution) =>
        [
            .. solution.Plans.Select(plan => new Fitness(
                plan.Figures.Number(solution.First.Column),
                plan.Figures.Number(solution.Second.Column)
            )),
        ];

    /// <summary>The first two columns of a CSV file.</summary>
    public static Fitness[] ReadFront(string path) =>
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(row => row.Split(','))
                .Select(cells => new Fitness(double.Parse(cells[0]), double.Parse(cells[1]))),
        ];

    /// <summary>The points that no other dominates, by the definition.</summary>
    public static Fitness[] NonDominated(IEnumerable<Fitness> points)
    {
        var front = new List<Fitness>();
        foreach (
            var point in points
                .Select(p => new Fitness(Math.Round(p.First, 5), Math.Round(p.Second, 5)))
                .OrderBy(p => (p.First, p.Second))
        )
        {
            if (front.Count == 0 || point.Second < front[^1].Second)
                front.Add(point);
        }
        return [.. front];
    }

    public static void AssertSameFront(Fitness[] expected, Fitness[] actual, double within = 1e-4)
    {
        Assert.Equal(expected.Select(point => point.First), actual.Select(point => point.First), (a, b) =>
            Math.Abs(a - b) <= within
        );
        Assert.Equal(expected.Select(point => point.Second), actual.Select(point => point.Second), (a, b) =>
            Math.Abs(a - b) <= within
        );
    }

    public static void AssertClose(double expected, double actual, double relative = 1e-9) =>
        Assert.Equal(expected, actual, relative * Math.Max(1, Math.Abs(expected)));

    public static string Csv(this Plan plan, string file) =>
        Encoding.UTF8.GetString(CsvWriter.ToBytes(plan.Sheets.Single(sheet => sheet.File == file)));

    /// <summary>The files of a result folder that must not differ between runs.</summary>
    public static SortedDictionary<string, string> RepeatableFiles(string folder) =>
        new(
            Directory
                .GetFiles(folder, "*.csv", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText),
            StringComparer.Ordinal
        );
}
