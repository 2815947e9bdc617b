namespace RailGrid.Core;

/// <summary>The <c>[search]</c> table. Each planner has its own defaults.</summary>
internal static class SearchSettings
{
    public static readonly Setting<int?> Evaluations = Setting
        .OptionalWhole("search.evaluations", least: 1, most: int.MaxValue)
        .Means(
            "Plans to try",
            "The whole budget of the search, at an effort of 1.",
            unit: "plans",
            unset: "by the network's size"
        );

    public static readonly Setting<int?> Islands = Setting
        .OptionalWhole("search.islands", least: 1, most: 4096)
        .Means(
            "Searches side by side",
            "Populations that evolve apart, and exchange their best plans.",
            unset: "the planner's own"
        );

    public static readonly Setting<int?> Population = Setting
        .OptionalWhole("search.population", least: 2, most: 10_000)
        .Means("Plans in each search", "The size of each population.", unit: "plans", unset: "the planner's own");

    public static readonly Setting<int?> EpochEvaluations = Setting
        .OptionalWhole("search.epoch_evaluations", least: 1, most: int.MaxValue)
        .Means(
            "Plans tried between exchanges",
            "What each population spends before they exchange plans.",
            unit: "plans",
            unset: "the planner's own"
        );

    public static readonly Setting<int?> Patience = Setting
        .OptionalWhole("search.patience")
        .Means(
            "Patience",
            "Exchanges without progress before the search stops. 0 never stops early.",
            unit: "exchanges",
            unset: "the planner's own"
        );

    public static readonly Setting<int> Effort = Setting
        .Whole("search.effort", 1, least: 1, most: 1000)
        .Means("Effort", "About this many times the work, for a better front.", unit: "times");

    public static readonly Setting[] All = [Effort, Evaluations, Islands, Population, EpochEvaluations, Patience];
}
