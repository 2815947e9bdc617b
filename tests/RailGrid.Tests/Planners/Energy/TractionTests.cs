using RailGrid.Core;
using RailGrid.Planners.Energy;
using RailGrid.Search;

namespace RailGrid.Tests.Energy;

public class TractionTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(40);

    [Fact]
    public void The_papers_minimum_running_times_follow_from_the_kinematics_but_for_one_misprint()
    {
        double[] printed = [59.3, 95.3, 104.3, 126.8, 113.3, 63.8, 66.5, 90.8, 95.3, 86.3, 99.8, 81.8, 77.3, 66.5];
        var railway = new Railway(Scenarios.Example("two-loops"));
        var found = railway
            .Scenario.Network.Patterns.SelectMany(pattern => pattern.Sections())
            .Select(section =>
                Math.Round(
                    railway.Traction.ShortestRun(railway.Runs.Last(run => railway.SectionOf(run) == section).Profile!),
                    1
                )
            );
        Assert.Equal([.. printed[..^1], 60.6], found);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void The_closed_form_agrees_with_numerical_integration(int seed)
    {
        var random = new RandomStream(seed);
        var acceleration = 0.5 + random.Fraction();
        var braking = 0.5 + random.Fraction();
        var load = 1500 * random.Fraction();
        var traction = new Traction(
            Settings.Defaults.With(EnergySettings.Acceleration, acceleration).With(EnergySettings.Braking, braking)
        );
        var profile = new SectionProfile(
            random.Between(150, 3000),
            random.Between(10, 30),
            random.Between(-30, 30) / 1000.0,
            random.Fraction()
        );
        var seconds = traction.ShortestRun(profile) * (1 + random.Fraction() / 2);
        var top = traction.TopSpeed<Plain>(profile, seconds).Value;
        var (accelerate, hold, brake) = traction.Phases(top, seconds);

        (double Seconds, double Rate, Func<double, double> Speed)[] phases =
        [
            (accelerate, acceleration, t => acceleration * t),
            (hold, 0, _ => top),
            (brake, -braking, t => top - braking * t),
        ];
        double Power(double rate, double v) =>
            (199_000 + 60 * load) * (rate + 0.012 + 5.049e-4 * v + 2.053e-5 * v * v + 9.81 * profile.Gradient) * v;
        var joules = phases
            .Select(phase => Simpson(t => Power(phase.Rate, phase.Speed(t)), phase.Seconds))
            .Sum(work => work < 0 ? profile.Regeneration * work : work);

        Assert.InRange(top, 0, profile.SpeedLimit);
        Scenarios.AssertClose(profile.Metres, phases.Sum(phase => Simpson(phase.Speed, phase.Seconds)));
        Scenarios.AssertClose(joules, traction.Joules<Plain>(profile, seconds, load).Value, 1e-9);
    }

    private static double Simpson(Func<double, double> f, double length)
    {
        const int Steps = 2000;
        return Enumerable.Range(0, Steps + 1).Sum(i => f(length * i / Steps) * (i is 0 or Steps ? 1 : 2 + 2 * (i % 2)))
            * length
            / Steps
            / 3;
    }
}
