using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// A plan, or today's service, as the judge finds it on each of its days. Its figures are their mean.
/// </summary>
internal sealed class JudgedDays(Judgement[] days)
{
    public Judgement[] Each => days;

    /// <summary>The day whose loads and duties are written.</summary>
    public Judgement First => days[0];

    public double Cost => days.Average(day => day.Cost);

    public double PassengerMinutes => days.Average(day => day.Loading.PassengerMinutes);

    public double Unserved => days.Average(day => day.Loading.Unserved);

    public Expectation Expected => field ??= Expectation.MeanOf(Array.ConvertAll(days, day => day.Expected));

    public DayRow Row(ServiceChanges? changes = null) => DayRow.Of(days, changes);

    /// <summary>Rounded, so that true ties are ties.</summary>
    public Fitness Objectives(bool withDelays) =>
        new(Math.Round(Cost, 6), Math.Round(withDelays ? Expected.Mean() : PassengerMinutes, 6));
}
