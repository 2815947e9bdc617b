namespace RailGrid.Planners.Energy;

/// <summary>A section as a train feels it.</summary>
/// <param name="SpeedLimit">In metres a second.</param>
/// <param name="Gradient">The mean rise for each metre of track: sin θ.</param>
/// <param name="Regeneration">η: the share of braking energy that is used again.</param>
internal sealed record SectionProfile(double Metres, double SpeedLimit, double Gradient, double Regeneration);
