using Microsoft.Extensions.DependencyInjection;

namespace RailGrid.Farm;

/// <summary>What the grains of one silo share.</summary>
internal sealed record SiloServices(
    IBlobStore Store,
    SolverThreads Solvers,
    JobCache Jobs,
    IGrainFactory Grains,
    ISiloStatusOracle Membership
)
{
    /// <summary>It is part of a service, which nobody watches, and not of one command's run.</summary>
    public bool IsShared { get; private init; }

    /// <summary>How users know this silo.</summary>
    public string Name => Membership.SiloAddress.Endpoint.ToString();

    public Workshop Workshop => new(Store, Solvers, Jobs, Name) { WaitLimit = WaitLimit };

    public FarmClient Client => new(Grains, WaitLimit);

    public ICollection<SiloAddress> ActiveSilos => Membership.GetApproximateSiloStatuses(onlyActive: true).Keys;

    private TimeSpan WaitLimit => IsShared ? Patience.Long : Patience.Short;

    /// <summary>The store is the caller's to add.</summary>
    public static void AddTo(IServiceCollection services, int threads, bool isShared) =>
        services
            .AddSingleton(_ => new SolverThreads(threads))
            .AddSingleton<JobCache>()
            .AddSingleton(known => ActivatorUtilities.CreateInstance<SiloServices>(known) with { IsShared = isShared });
}
