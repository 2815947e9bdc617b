using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A run's time is within its limits (51), and the train can cover the distance in it.</summary>
internal sealed class RunningTimeRule(Railway railway, int[] plan) : RunRule(railway, plan)
{
    private readonly double acceleration = railway.Scenario.Get(EnergySettings.Acceleration);
    private readonly double braking = railway.Scenario.Get(EnergySettings.Braking);

    public override string Name => "running times";

    protected override string? FaultOf(SectionRun run)
    {
        var seconds = run.SecondsIn(Plan);
        if (!run.Seconds.Allow(seconds))
            return $"takes {seconds} s, and may take {run.Seconds.Least} to {run.Seconds.Most} s";
        var profile = run.Profile!;
        if (MetresFlatOut(seconds, profile.SpeedLimit) < profile.Metres - Tolerance)
            return $"cannot cover {profile.Metres:0} m in {seconds} s";
        return null;
    }

    /// <summary>Worked out apart from <see cref="Traction"/>, which the limits come from.</summary>
    private double MetresFlatOut(int seconds, double speedLimit)
    {
        var speed = Math.Min(speedLimit, seconds * acceleration * braking / (acceleration + braking));
        var lostAccelerating = speed * speed / (2 * acceleration);
        var lostBraking = speed * speed / (2 * braking);
        return speed * seconds - lostAccelerating - lostBraking;
    }
}
