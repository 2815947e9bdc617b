using Microsoft.Extensions.DependencyInjection;

namespace RailGrid.Farm;

/// <summary>What the grains of one silo share.</summary>
internal sealed record SiloServices(
    IBlobStore Store,
    SolverThreads Solvers,
    JobCache Jobs,
    IGrainFactory Grains,
    ILocalSiloDetails Own,
    Roster Roster,
    Health Health,
    WorkerClient Workers
)
{
    /// <summary>It is part of a service, which nobody watches, and not of one command's run.</summary>
    public bool IsShared { get; private init; }

    /// <summary>Its address, by which the API knows it.</summary>
    public string Name => Own.SiloAddress.Endpoint.ToString();

    /// <summary>For messages. Null on a laptop, whose user knows where the work is done.</summary>
    public string? Title => IsShared ? $"{Name} ({Environment.MachineName})" : null;

    public Workshop Workshop => field ??= new(Store, Solvers, Jobs, Title) { WaitLimit = WaitLimit, Health = Health };

    public FarmClient Client => new(Grains, Roster, WaitLimit);

    private TimeSpan WaitLimit => IsShared ? Patience.Long : Patience.Short;

    /// <summary>The store is the caller's to add.</summary>
    public static void AddTo(ISiloBuilder silo, int threads, bool isShared) =>
        silo.AddGrainService<Worker>()
            .AddPlacementDirector<WellPlacement, WellPlacement.Director>()
            .AddIncomingGrainCallFilter<WellPlacement.Evacuation>()
            .Services.AddSingleton<PlacementStrategy, WellPlacement>()
            .AddSingleton(_ => new SolverThreads(threads))
            .AddSingleton<JobCache>()
            .AddSingleton<Health>()
            .AddSingleton<Roster>()
            .AddSingleton<WorkerClient>()
            .AddHostedService<RollCall>()
            .AddSingleton(known => ActivatorUtilities.CreateInstance<SiloServices>(known) with { IsShared = isShared });
}
