using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>Submits jobs to a farm and follows them.</summary>
internal sealed class FarmClient(IGrainFactory grains, IBlobStore store)
{
    /// <summary>Stores a scenario's blobs, with the demand of the days given.</summary>
    public static async Task<JobInputs> Upload(IBlobStore store, Scenario scenario, IEnumerable<Days> days, IReadOnlyDictionary<string, string> files)
    {
        var demand = new Dictionary<Days, string>();
        foreach (var day in days.Distinct().Order()) demand[day] = await store.Put(ScenarioBlobs.PackDemand(scenario.Demand.On(day)));
        return new JobInputs(await store.Put(ScenarioBlobs.PackNetwork(scenario)), await store.Put(ScenarioBlobs.PackTimetable(scenario.Timetable)),
            scenario.Demand.IsDated, demand, new(files));
    }

    /// <summary>Stores a job without starting it, and returns its id.</summary>
    public static Task<string> Describe(IBlobStore store, IPlanner planner, Settings settings, int seed, JobInputs inputs) =>
        store.Put(new JobSpec(planner.Name, seed, new(settings.Given), inputs).Pack());

    /// <summary>Runs a job to its end. <paramref name="interrupt"/> asks for the best front so far; it does not abandon the job.</summary>
    public async Task<JobStatus> Run(string job, TimeSpan? timeLimit, Action<JobStatus> report, CancellationToken interrupt)
    {
        var coordinator = grains.GetGrain<ICoordinatorGrain>(job);
        await coordinator.Start(timeLimit);
        while (true)
        {
            if (interrupt.IsCancellationRequested) await coordinator.Interrupt();
            var status = await coordinator.Watch();
            if (status.State != JobState.Running) return status;
            report(status);
        }
    }

    public async Task<ResultFiles> Fetch(string result) => ResultFiles.Unpack(await store.Get(result));
}
