using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners;

/// <summary>The <c>[search]</c> table. Each planner has its own defaults.</summary>
internal static class SearchSettings
{
    public static readonly Setting<int?> Evaluations = Setting.OptionalWhole("search.evaluations", least: 1, most: int.MaxValue);
    public static readonly Setting<int?> Islands = Setting.OptionalWhole("search.islands", least: 1, most: 4096);
    public static readonly Setting<int?> Population = Setting.OptionalWhole("search.population", least: 2, most: 10_000);
    public static readonly Setting<int?> EpochEvaluations = Setting.OptionalWhole("search.epoch_evaluations", least: 1, most: int.MaxValue);
    public static readonly Setting<int?> Patience = Setting.OptionalWhole("search.patience");

    public static readonly Setting[] All = [Evaluations, Islands, Population, EpochEvaluations, Patience];

    /// <summary>A planner's defaults, with what the user set. A small budget gets short epochs, so that there is still migration.</summary>
    public static EvolutionOptions Over(EvolutionOptions defaults, Settings settings)
    {
        const int FewestEpochs = 8;
        var (evaluations, islands) = (settings.Get(Evaluations) ?? defaults.Evaluations, settings.Get(Islands) ?? defaults.Islands);
        var population = settings.Get(Population) ?? defaults.Population;
        return defaults with
        {
            Evaluations = evaluations,
            Islands = islands,
            Population = population,
            EpochEvaluations = settings.Get(EpochEvaluations) ?? (int)Math.Max(2 * population, Math.Min(defaults.EpochEvaluations, evaluations / islands / FewestEpochs)),
            Patience = settings.Get(Patience) ?? defaults.Patience,
        };
    }
}
