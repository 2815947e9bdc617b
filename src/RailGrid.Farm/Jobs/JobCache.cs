using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>A job as a silo holds it.</summary>
internal sealed record LoadedJob(JobSpec Spec, IPlanner Planner, Scenario Scenario, IProblem Problem)
{
    public Step<WritingOrder, WrittenPlan> WritePlan => field ??= PlanWriting.StepFor(this);

    public IStep StepNamed(string name) => Problem.Steps.Append(WritePlan).Single(step => step.Name == name);
}

/// <summary>
/// Loads each job and each input once on this silo, and shares them read-only. Call it on a solver thread: it blocks.
/// </summary>
internal sealed class JobCache(IBlobStore store)
{
    private const int MostKept = 128;
    private const int KeptUnusedMilliseconds = 120_000;
    private const int KeptWhenShortOfMemory = 3_000;

    /// <summary>The one used longest ago comes first.</summary>
    private readonly OrderedDictionary<string, (Lazy<object> Item, long Used)> recent = [];

    public LoadedJob Load(string job) => Cached(job, blob => Pose(Records.Unpack<JobSpec>(blob)));

    /// <summary>Frees a finished job's tables.</summary>
    public void Forget(string job) => Remove(KeyOf<LoadedJob>(job));

    /// <summary>
    /// Only a job's coordinator hears that it has finished. Other silos notice that it is no longer used.
    /// </summary>
    public void DropUnused()
    {
        var isShort = GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes > MemoryNeed.Available / 3;
        var kept = isShort ? KeptWhenShortOfMemory : KeptUnusedMilliseconds;
        lock (recent)
        {
            while (recent.Count > 0 && Environment.TickCount64 - recent.GetAt(0).Value.Used > kept)
                recent.RemoveAt(0);
        }
    }

    private static string KeyOf<T>(string hash) => $"{typeof(T).Name}:{hash}";

    private LoadedJob Pose(JobSpec spec)
    {
        var inputs = spec.Inputs;
        var planner = PlannerCatalogue.Named(spec.Problem);
        var (network, tables) = Cached(inputs.Network, ScenarioBlobs.UnpackNetwork);
        var demand = new Demand(inputs.DemandIsDated, day => Cached(inputs.Demand[day], ScenarioBlobs.UnpackDemand));
        var timetable = Cached(inputs.Timetable, ScenarioBlobs.UnpackTimetable);
        var offered = inputs.Offered ?? [];
        var named = (inputs.Named ?? []).Concat(offered.Select(hash => KeyValuePair.Create(hash, hash)));
        var scenario = new Scenario(Settings.Defaults, network, demand, timetable, tables)
        {
            Named = named.ToDictionary(own => own.Key, own => Cached(own.Value, ScenarioBlobs.UnpackWorking)),
            Offered = offered,
        }.Under(new Settings(spec.Settings));
        return new LoadedJob(spec, planner, scenario, planner.Take(scenario));
    }

    private T Cached<T>(string hash, Func<byte[], T> unpack)
        where T : notnull
    {
        var key = KeyOf<T>(hash);
        Lazy<object> entry;
        lock (recent)
        {
            entry = recent.Remove(key, out var kept)
                ? kept.Item
                : new(() => unpack(store.Get(hash).GetAwaiter().GetResult()));
            recent.Add(key, (entry, Environment.TickCount64));
            if (recent.Count > MostKept)
                recent.RemoveAt(0);
        }
        try
        {
            return (T)entry.Value;
        }
        catch
        {
            // Storage may be back by the next attempt.
            Remove(key);
            throw;
        }
    }

    private void Remove(string key)
    {
        lock (recent)
            recent.Remove(key);
    }
}
