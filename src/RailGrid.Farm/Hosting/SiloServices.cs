namespace RailGrid.Farm;

/// <summary>What the grains of one silo share.</summary>
internal sealed record SiloServices(IBlobStore Store, SolverThreads Solvers, JobCache Jobs, IGrainFactory Grains, ISiloStatusOracle Membership, TimeProvider Time);
