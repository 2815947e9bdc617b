namespace RailGrid.Core;

/// <summary>How far real days stray from the timetable, as <see cref="ReliabilitySettings"/> has it.</summary>
internal sealed record Disturbance(double StartDelay, double Drift, double WalkSpread, int Samples)
{
    public bool KnocksOn { get; init; }

    public double DwellPerBoarder { get; init; }

    /// <summary>Every day then runs just as planned.</summary>
    public bool IsCalm => StartDelay == 0 && Drift == 0 && WalkSpread == 0;

    public static Disturbance Of(Scenario scenario) => Of(scenario.Settings);

    public static Disturbance Of(Settings settings) =>
        new(
            settings.Get(ReliabilitySettings.StartDelay),
            settings.Get(ReliabilitySettings.Drift),
            settings.Get(ReliabilitySettings.WalkSpread),
            settings.Get(ReliabilitySettings.Samples)
        )
        {
            KnocksOn = settings.Get(ReliabilitySettings.KnockOn),
            DwellPerBoarder = settings.Get(ReliabilitySettings.DwellPerBoarder),
        };

    /// <summary>A sample's factor on every walk. The samples spread it evenly around 1.</summary>
    public double PaceOf(int sample) => 1 + WalkSpread * (2 * (sample + 0.5) / Samples - 1);

    public int Walk(int seconds, int sample) => (int)Math.Round(seconds * PaceOf(sample));
}
