using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A section as a train feels it.</summary>
/// <param name="SpeedLimit">In metres a second.</param>
/// <param name="Gradient">The mean rise for each metre of track: sin θ.</param>
/// <param name="Regeneration">η: the share of braking energy that is used again.</param>
internal sealed record Stretch(double Metres, double SpeedLimit, double Gradient, double Regeneration);

/// <summary>A run in three phases: full acceleration, a steady speed, full braking (§3.1).</summary>
internal sealed class Traction(Settings settings)
{
    public const double JoulesPerKwh = 3.6e6;
    public const double KmhPerMetreASecond = 3.6;
    public const double Gravity = 9.81;
    private readonly double acceleration = settings.Get(EnergySettings.Acceleration);
    private readonly double braking = settings.Get(EnergySettings.Braking);
    private readonly double rolling = settings.Get(EnergySettings.Rolling);
    private readonly double linear = settings.Get(EnergySettings.Linear);
    private readonly double drag = settings.Get(EnergySettings.Drag);
    private readonly double emptyKg = 1000 * settings.Get(EnergySettings.TrainTonnes);
    private readonly double passengerKg = settings.Get(EnergySettings.PassengerKg);

    /// <summary>A run at top speed v takes metres / v + v times this.</summary>
    private double Lag => (1 / acceleration + 1 / braking) / 2;

    /// <summary>On a short section the train must brake before it reaches the limit.</summary>
    public double ShortestRun(Stretch stretch)
    {
        var speed = Math.Min(stretch.SpeedLimit, Math.Sqrt(stretch.Metres / Lag));
        return stretch.Metres / speed + speed * Lag;
    }

    public T TopSpeed<T>(Stretch stretch, T seconds)
        where T : struct, IReal<T>
    {
        var spare = seconds * seconds - 4 * Lag * stretch.Metres;
        return 2 * stretch.Metres / (spare.Value > 0 ? seconds + T.Sqrt(spare) : seconds);
    }

    public (double Accelerate, double Hold, double Brake) Phases(double topSpeed, double seconds) =>
        (topSpeed / acceleration, seconds - 2 * Lag * topSpeed, topSpeed / braking);

    /// <summary>
    /// (39) to (41) in closed form. A phase that gives energy back, as a steady speed does downhill, recovers only its
    /// share.
    /// </summary>
    public T Joules<T>(Stretch stretch, T seconds, T load)
        where T : struct, IReal<T>
    {
        T Net(T work) => work.Value < 0 ? work * stretch.Regeneration : work;
        var speed = TopSpeed(stretch, seconds);
        var steady = rolling + Gravity * stretch.Gradient;
        var kinetic = speed * speed * 0.5;
        var resisted = speed * speed * (steady / 2 + speed * (linear / 3 + speed * (drag / 4)));
        var holding = (steady + speed * (linear + speed * drag)) * speed * (seconds - speed * (2 * Lag));
        return (emptyKg + load * passengerKg)
            * (Net(kinetic + resisted / acceleration) + Net(holding) + Net(resisted / braking - kinetic));
    }
}
