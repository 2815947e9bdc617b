namespace RailGrid.Clusters;

/// <summary>
/// A seeded run of faults against a cluster of two workers, while <see cref="StormUsers"/> use it. The seed decides the
/// faults and what the users do. Which call meets which fault is left to the race.
/// </summary>
internal sealed class Storm(Cluster cluster, int seed)
{
    private const int Workers = 2;
    private const int MostStarts = 8;
    private const int FaultsForEachOfASilo = 25;
    private static readonly string[] SiloFaults =
    [
        "frozen until voted dead",
        "killed",
        "cut off from storage",
        "upgraded",
        "frozen briefly",
        "without scratch space",
        "stopped",
    ];
    private readonly Random random = new(seed);

    /// <summary>How often each fault has struck.</summary>
    public SortedDictionary<string, int> Struck { get; } = [];

    public StormUsers Users { get; } = new(cluster, seed);

    /// <summary>Throws if a promise of the farm's is broken.</summary>
    public async Task Run(int faults)
    {
        using var calm = new CancellationTokenSource();
        using var otherBuild = new OtherBuild();
        var working = Users.Work(calm.Token);
        var ofSilo = Task.CompletedTask;
        for (var fault = 0; fault < faults && !working.IsCompleted; fault++)
        {
            if (fault % FaultsForEachOfASilo != FaultsForEachOfASilo / 2)
            {
                await StrikeStorage();
                continue;
            }

            // The storage goes on failing while a silo is away, but one silo is always left.
            await ofSilo;
            ofSilo = StrikeSilo(
                SiloFaults[fault / FaultsForEachOfASilo % SiloFaults.Length],
                random.Next(Workers),
                otherBuild
            );
        }
        await ofSilo;
        await calm.CancelAsync();
        await working;
        await Users.Settle();
    }

    private async Task StrikeStorage()
    {
        var fault = random.GetItems(Enum.GetValues<StorageFault>(), 1)[0];
        var isOnWrite = random.Next(4) > 0;
        var delay = TimeSpan.FromSeconds(2 * random.NextDouble());
        await cluster.Storage!.Arm(fault, isOnWrite, delay).WaitAsync(TimeSpan.FromMinutes(3));
        Count($"{fault}");
        await Task.Delay(random.Next(600));
    }

    private async Task StrikeSilo(string fault, int which, OtherBuild otherBuild)
    {
        Count(fault);
        var name = cluster.Workers.Keys.ElementAt(which);
        var worker = cluster.Workers[name];
        if (fault.StartsWith("frozen", StringComparison.Ordinal))
            worker.Signal("STOP");
        switch (fault)
        {
            case "frozen briefly":
                await Task.Delay(TimeSpan.FromSeconds(4));
                worker.Signal("CONT");
                break;
            case "frozen until voted dead":
                cluster.Take(name);
                await cluster.Settle();
                await Task.Delay(TimeSpan.FromSeconds(4));
                worker.Signal("CONT");
                await worker.Ends();
                break;
            case "cut off from storage":
                await Sicken(name, Sickness.CutOffFromStorage);
                break;
            case "without scratch space":
                await Sicken(name, Sickness.WithoutScratchSpace);
                break;
            case "upgraded":
                await Upgrade(cluster.Build is null ? otherBuild.Folder : null, isApiFirst: which == 0);
                break;
            case "killed":
                cluster.Take(name).Kill();
                break;
            default:
                await cluster.Take(name).Terminate();
                break;
        }

        await Supervise(Workers);
    }

    /// <summary>It stays sick until a job has been done without it.</summary>
    private async Task Sicken(string worker, Sickness sickness)
    {
        await cluster.SetHealth(worker, sickness, isSick: true);
        var before = Users.Finished;
        await Daemon.Until(() => Task.FromResult(Users.Finished), now => now > before);
        await cluster.SetHealth(worker, sickness, isSick: false);
    }

    /// <summary>As Kubernetes would: a new worker joins before each old one leaves.</summary>
    private async Task Upgrade(string? build, bool isApiFirst)
    {
        cluster.Build = build;
        if (isApiFirst)
            await cluster.ReplaceApi();
        foreach (var old in cluster.Workers.Keys.ToList())
        {
            await Supervise(Workers + 1);
            await cluster.Take(old).Terminate();
        }
        if (!isApiFirst)
            await cluster.ReplaceApi();
    }

    /// <summary>Starts workers until there are enough. One that is refused by the storage as it starts exits.</summary>
    private async Task Supervise(int wanted)
    {
        for (var attempt = 1; ; attempt++)
        {
            foreach (var gone in cluster.Workers.Where(pair => pair.Value.HasExited).ToList())
                cluster.Take(gone.Key);
            try
            {
                await cluster.AddWorkers(wanted - cluster.Workers.Count);
                return;
            }
            catch (InvalidOperationException) when (attempt < MostStarts) { }
        }
    }

    private void Count(string fault) => Struck[fault] = Struck.GetValueOrDefault(fault) + 1;
}
