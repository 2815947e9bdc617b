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
    private readonly Dictionary<string, string> named = [];
    private string? network;
    private string? timetable;

    public async Task<JobRef> Single(Settings settings) => (await Point([], settings)).Job!;

    /// <summary>A point whose settings are refused becomes a failed point, and the others still run.</summary>
    /// <param name="common">The settings that the grid's values override.</param>
    public async Task<JobRef> Sweep(SweepGrid grid, Settings common)
    {
        var points = new List<SweepPoint>();
        foreach (var values in grid.Points)
        {
            try
            {
                points.Add(await Point(values, grid.At(values, common)));
            }
            catch (Exception error) when (error is InputException or InfeasibleException)
            {
                points.Add(new SweepPoint(values, null, "", Failure.Of(error)));
            }
        }
        return await Store(grid.Keys, points, isDayByDay: false);
    }

    private async Task<JobRef> Store(string[] keys, List<SweepPoint> points, bool isDayByDay)
    {
        var spec = new SweepSpec(planner.Name, scenario.Name, seed, keys, [.. points], origin, isDayByDay);
        return new JobRef(await store.Put(spec.Pack()), IsSweep: true);
    }

    /// <summary>One job, or for settings that plan several days, a sweep with a job for each.</summary>
    private async Task<SweepPoint> Point(string[] values, Settings settings)
    {
        var days = new List<SweepPoint>();
        foreach (var day in planner.DayByDay(settings))
            days.Add(await Point([Week.NameOf(DayGroups.OfJob(day))], day));
        if (days.Count > 0)
        {
            var sweep = await Store(["day"], days, isDayByDay: true);
            return new SweepPoint(values, sweep, SearchKey: sweep.Id);
        }

        var spec = new JobSpec(planner.Name, seed, new(settings.Given), await StoreInputs(settings), origin);
        var job = new JobRef(await store.Put(spec.Pack()));
        return new SweepPoint(values, job, spec.SearchKey());
    }

    private async Task<JobInputs> StoreInputs(Settings settings)
    {
        var variant = scenario.Under(settings);
        network ??= await store.Put(ScenarioBlobs.PackNetwork(scenario));
        timetable ??= await store.Put(ScenarioBlobs.PackTimetable(scenario.Timetable));
        var days = planner.DemandDays(variant).Order().ToList();
        foreach (var day in days.Where(day => !demand.ContainsKey(day)))
            demand[day] = await store.Put(ScenarioBlobs.PackDemand(scenario.Demand.On(day)));

        var demandOfDays = days.ToDictionary(day => day, day => demand[day]);
        var names = NamedTimetables.In([settings]).Select(own => own.Name).ToList();
        foreach (var name in names.Except(named.Keys).ToList())
            named[name] = await store.Put(ScenarioBlobs.PackWorking(scenario.Named[name]));
        return new JobInputs(network, timetable, scenario.Demand.IsDated, demandOfDays, new(files))
        {
            Named = names.ToDictionary(name => name, name => named[name]),
        };
    }
}
