using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>How many plans a search is to finish and write, and about how long that takes.</summary>
internal sealed class ClosingSize(DayProblem problem)
{
    /// <summary>Unless the user asks for a number, a result has as many plans as take this many seconds.</summary>
    private const double SecondsAfforded = 9;

    /// <summary>The same, where the user is waiting.</summary>
    private const double SecondsInAHurry = 0.5;

    /// <summary>The recommended plan, and a neighbour or two on either side.</summary>
    private const int FewestPlans = 5;

    /// <summary>Each is about as much work as checking and writing a plan.</summary>
    private const int TrialsOfProposals = 16;

    // For each hop of a plan, on one core.
    private const double SecondsToCheckAndWrite = 6e-6;
    private const double SecondsToJudgeADestination = 6e-9;
    private const double SecondsToSampleADestination = 1.5e-9;
    private const double SecondsToQuench = 8e-5;

    /// <summary>With stabling, its steps are dearer, and there are faults to mend after it.</summary>
    private const double SecondsToQuenchWithRules = 3e-4;

    private readonly Scenario scenario = problem.Scenario;

    private int Destinations => scenario.Network.Stations.Length * problem.Days.Length;

    /// <summary>Only the judge knows walks that depend on the lines, and it is slower than the kernel.</summary>
    private double Sampling =>
        problem.UsualHops
        * Disturbance.Of(scenario).Samples
        * Destinations
        * (scenario.Network.HasUnevenWalks() ? SecondsToJudgeADestination : SecondsToSampleADestination);

    /// <summary>To check a plan and to write it, and as much again to set its journeys against today's.</summary>
    private int Judgings => problem.HasToday ? 4 : 2;

    private double Quenching => scenario.Operating.Stabling is null ? SecondsToQuench : SecondsToQuenchWithRules;

    private double Checking =>
        problem.UsualHops * (SecondsToCheckAndWrite + Judgings * Destinations * SecondsToJudgeADestination);

    private double EachPlan =>
        Checking
        + (problem.PlansForDelays ? Sampling : 0)
        + (DaySettings.StaysNear(scenario.Settings) ? TrialsOfProposals * Checking : 0);

    public int Plans(bool complete)
    {
        var asked = scenario.Get(DaySettings.MaxPlans);
        if (!complete)
            return (int)Math.Clamp(SecondsInAHurry / EachPlan, 1, asked);
        return scenario.Settings.Has(DaySettings.MaxPlans)
            ? asked
            : (int)Math.Clamp(SecondsAfforded / EachPlan, FewestPlans, asked);
    }

    /// <summary>Today is written too, and the recommended plan is always sampled.</summary>
    public double Seconds(bool complete) =>
        (Plans(complete) + 1) * EachPlan
        + (problem.PlansForDelays ? 0 : Sampling)
        + (complete ? 0 : problem.UsualHops * Quenching);
}
