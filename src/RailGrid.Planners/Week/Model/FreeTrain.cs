namespace RailGrid.Planners.Weekly;

/// <summary>A train that a model may time or cancel.</summary>
/// <param name="Steps">When it may leave.</param>
/// <param name="Reach">How many steps each leg may move from where it is; null for any distance.</param>
internal sealed record FreeTrain(int Train, StepRange Steps, DriftLimit? Drift = null, int? Reach = null);

/// <summary>(e5) to (e7): a critical train that does not leave within these steps pays PV.</summary>
internal sealed record DriftLimit(StepRange Steps, long Penalty);
