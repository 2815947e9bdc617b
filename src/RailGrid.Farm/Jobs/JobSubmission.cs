using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Stores jobs on one scenario, without starting them. Each of its blobs is made once, however many jobs use it.
/// </summary>
/// <param name="files">The hashes of the scenario's files.</param>
internal sealed class JobSubmission(
    IBlobStore store,
    IPlanner planner,
    Scenario scenario,
    IReadOnlyDictionary<string, string> files,
    int seed,
    JobOrigin? origin = null
)
{
    private readonly Dictionary<Days, string> demand = [];
    private string? network;
    private string? timetable;

    public async Task<JobRef> Single(Settings settings) => (await Point([], settings)).Job!;

    /// <summary>A point whose settings are refused becomes a failed point, and the others still run.</summary>
    public async Task<JobRef> Sweep(string[] keys, IEnumerable<(string[] Values, Func<Settings> Settings)> grid)
    {
        var points = new List<SweepPoint>();
        foreach (var (values, settings) in grid)
        {
            try
            {
                points.Add(await Point(values, settings()));
            }
            catch (Exception error) when (error is InputException or InfeasibleException)
            {
                points.Add(new SweepPoint(values, null, "", Failure.Of(error)));
            }
        }
        return new JobRef(
            await store.Put(new SweepSpec(planner.Name, scenario.Name, seed, keys, [.. points], origin).Pack()),
            IsSweep: true
        );
    }

    private async Task<SweepPoint> Point(string[] values, Settings settings)
    {
        var week = new List<SweepPoint>();
        foreach (var day in planner.DayByDay(settings))
            week.Add(await Point([$"{day.Get(ScenarioSettings.Day)}"], day));
        if (week.Count > 0)
        {
            var id = await store.Put(
                new SweepSpec(planner.Name, scenario.Name, seed, ["day"], [.. week], origin, IsDayByDay: true).Pack()
            );
            return new SweepPoint(values, new JobRef(id, IsSweep: true), id);
        }

        var variant = scenario.With(settings);
        network ??= await store.Put(ScenarioBlobs.PackNetwork(scenario));
        timetable ??= await store.Put(ScenarioBlobs.PackTimetable(scenario.Timetable));
        var days = planner.DemandDays(variant).Order().ToList();
        foreach (var day in days.Where(day => !demand.ContainsKey(day)))
            demand[day] = await store.Put(ScenarioBlobs.PackDemand(scenario.Demand.On(day)));

        var inputs = new JobInputs(
            network,
            timetable,
            scenario.Demand.IsDated,
            days.ToDictionary(day => day, day => demand[day]),
            new(files)
        );
        var spec = new JobSpec(planner.Name, seed, new(settings.Given), inputs, origin);
        return new SweepPoint(values, new JobRef(await store.Put(spec.Pack())), spec.SearchKey());
    }
}
