using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Some trains of a plan, counted in the order of its genes.</summary>
internal readonly record struct TrainRange(int First, int End)
{
    public static readonly TrainRange All = new(0, int.MaxValue);

    public bool Contains(int train) => train >= First && train < End;
}

/// <summary>The share of a day that one unit searches, while the rest stands still.</summary>
/// <param name="Corridors">Null for all.</param>
/// <param name="Hours">In which its trains leave.</param>
internal sealed record DayPart(int[]? Corridors, TrainRange Own, TimeRange Hours)
{
    public static readonly TimeRange Always = new(-PatternLimits.None, PatternLimits.None);

    public static readonly DayPart Whole = new(null, TrainRange.All, Always);

    /// <summary>
    /// A part of some hours must hand each terminus on with the trainsets that the later hours count on, right or
    /// wrong.
    /// </summary>
    internal bool KeepsBalance => Hours == Always;

    public bool Has(int corridor) => Corridors is null || Corridors.Contains(corridor);
}

/// <summary>How strictly a draft takes the rules.</summary>
/// <param name="Softness">Of the count of trainsets, in trainsets. At 0 it is the true count.</param>
/// <param name="Balance">The faults that a set counts for, if it ends the day away from where the next day needs
/// it.</param>
/// <param name="Room">The faults that a set counts for, if there is no place to stable it.</param>
/// <param name="Service">The factor on faults in the service that lines and sections must have.</param>
/// <param name="Regularity">A further factor on changes of headway beyond their limit.</param>
/// <param name="Stubborn">The factor on faults at platforms, on single track and of losses.</param>
/// <param name="Margin">
/// The share of a limit on loads or losses to aim at. Those who change trains come in bunches, and reroute, which the
/// prices do not see.
/// </param>
/// <param name="Waived">A rule that is left out, to see what it costs.</param>
internal sealed record Leniency(
    double Softness,
    double Balance = 1,
    double Room = 1,
    double Service = 1,
    double Regularity = 1,
    double Stubborn = 1,
    double Margin = 0.95,
    string? Waived = null
)
{
    public static readonly Leniency None = new(Softness: 0);

    /// <summary>In place of <c>day.max_trainsets</c>. They are then there anyway, and cost next to nothing.</summary>
    public int? Trainsets { get; init; }
}
