namespace RailGrid.Core;

/// <summary>One way in which a scenario's assumptions may be too kind.</summary>
/// <param name="Room">The factor on every train's seats and capacity, as are the others on theirs.</param>
internal sealed record Strain(string Name, double Room = 1, double Demand = 1, double Delays = 1)
{
    public static readonly Strain None = new("as assumed");

    /// <summary>Those that a recommended plan is judged under.</summary>
    public static readonly Strain[] Doubts =
    [
        new("trains 15% smaller", Room: 0.85),
        new("demand 10% up", Demand: 1.1),
        new("delays doubled", Delays: 2),
    ];

    /// <summary>
    /// Passengers are a fluid, so more of them fare just as the same number would in smaller trains. That spares a
    /// second table of the demand.
    /// </summary>
    public double RoomAPassenger => Room / Demand;

    public Disturbance Of(Disturbance usual) =>
        usual with
        {
            StartDelay = Delays * usual.StartDelay,
            Drift = Delays * usual.Drift,
            DwellPerBoarder = Demand * usual.DwellPerBoarder,
        };
}
