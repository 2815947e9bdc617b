using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>How a search spends its steps. A network's size changes these figures, and never the method.</summary>
internal sealed class PeriodicBudget
{
    private const int UsualIslands = 4;
    private const int UsualEpochs = 64;

    /// <summary>An island has no use for more than this, for each line.</summary>
    private const double StepsOfALine = 1500;

    /// <summary>
    /// Of one island, in about nanoseconds. So no network takes more than a few minutes on two cores.
    /// </summary>
    private const double MostWork = 40e9;

    /// <summary>With fewer steps, an epoch would go on loading its timetable.</summary>
    private const int FewestStepsOfAnEpoch = 25;

    public PeriodicBudget(Settings settings, int lines)
    {
        var effort = Effort.Of(settings);
        Islands = settings.Get(SearchSettings.Islands) ?? UsualIslands * effort.Width;
        // A scenario's own budget may be meant for a day's search, whose steps are far smaller. So it only shortens.
        var usual = UsualIslands * StepsOfALine * lines;
        var steps = effort.Times * Math.Min(usual, settings.Get(SearchSettings.Evaluations) ?? usual) / Islands;
        Epochs = (int)Math.Clamp(steps / FewestStepsOfAnEpoch, 2, UsualEpochs * effort.Length);
        Steps = (int)Math.Clamp(steps / Epochs, 1, int.MaxValue);
        Work = (long)(MostWork * UsualIslands * effort.Times / Islands / Epochs);
    }

    public int Islands { get; }

    public int Epochs { get; }

    /// <summary>Of an island in an epoch, as is the next.</summary>
    public int Steps { get; }

    public long Work { get; }
}
