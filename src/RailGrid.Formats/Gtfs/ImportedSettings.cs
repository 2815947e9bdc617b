using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The settings of an imported scenario, each with where it came from.</summary>
internal static class ImportedSettings
{
    private const int UsualCapacity = 1500;

    /// <summary>A metro car seats about a quarter of its crush load.</summary>
    private const double SeatedShare = 0.25;

    /// <summary>Where the delays come from, for the import's notes.</summary>
    public const string DelaysNote =
        "Delays are of the order of Boston's Blue and Orange lines, in MBTA's records of 7 February 2024. "
        + "Import your own records of stop times to fit them.";

    public static SettingsText Of(
        string name,
        ServiceLimits limits,
        ImportedRules rules,
        FeedLinePlan? linePlan,
        FittedTrain train,
        Settings given
    )
    {
        var text = new SettingsText();
        SetScenario(text, name, limits);
        SetPassengers(text, given);
        SetPlanners(text, limits);
        rules.Describe(text);
        train.Describe(text);
        linePlan?.Describe(text, limits);

        // The [input] table describes the feed's files, not the scenario's.
        foreach (var (key, value) in given.Without(InputSettings.All).Given)
            text.Set(key, JsonNode.Parse(value.Json)!);
        return text;
    }

    private static void SetScenario(SettingsText text, string name, ServiceLimits limits)
    {
        text.Set(ScenarioSettings.Name, name);
        text.Set(
            ScenarioSettings.Start,
            Clock.Short(limits.Start),
            "the whole day; for a peak hour, --set period.start=08:00 --set period.end=09:00"
        );
        text.Set(ScenarioSettings.End, Clock.Short(limits.End));
        text.Set(ScenarioSettings.Day, $"{limits.Day}");
        text.Set(ScenarioSettings.Capacity, UsualCapacity, "assumed: passengers in one train");
        text.Set(
            ScenarioSettings.SafetyHeadway,
            limits.SafetyHeadway,
            $"what today's trains keep on one track, up to {ServiceLimits.LongestSafetyHeadway}"
        );

        text.Set(ScenarioSettings.Walk, Walks.Usual, "assumed, where stations.csv has no walk_s");
        text.Set(
            ScenarioSettings.UnservedPenalty,
            Math.Max(Clock.Hour, 2 * limits.MaxHeadway),
            "assumed: worse than any wait"
        );
        text.Set(ScenarioSettings.PerTrainMinute, 8.5, "assumed: put in your own prices");
        text.Set(ScenarioSettings.PerTrainset, 3700, "assumed: for a day");
    }

    private static void SetPassengers(SettingsText text, Settings given)
    {
        const string OfBoston = "assumed: as on Boston's subway; import delays fits your own";
        var capacity = given.Has(ScenarioSettings.Capacity) ? given.Get(ScenarioSettings.Capacity) : UsualCapacity;
        text.Set(ScenarioSettings.Seats, Math.Round(SeatedShare * capacity), "assumed: a fuller train is crowded");
        text.Set(ScenarioSettings.CrowdingWeight, 0.5, "assumed: a minute in a full train feels half as long again");
        text.Set(ReliabilitySettings.StartDelay, 60, OfBoston);
        text.Set(ReliabilitySettings.Drift, 25, OfBoston);
        text.Set(ReliabilitySettings.KnockOn, true, OfBoston);
    }

    private static void SetPlanners(SettingsText text, ServiceLimits limits)
    {
        text.Set(
            RoutesSettings.MaxRoutings,
            limits.MaxRoutings,
            "enough to serve every section, and to add short turns"
        );
        text.Set(RoutesSettings.MinHeadway, limits.MinHeadway, "leaves room for today's most frequent line");
        text.Set(RoutesSettings.MaxHeadway, limits.MaxHeadway, "leaves room for today's off-peak service");
        text.Set(RoutesSettings.Step, ServiceLimits.Step);
        text.Set(FirstTrainSettings.MinHeadway, limits.MinHeadway);
        text.Set(FirstTrainSettings.MaxHeadway, limits.MaxHeadway);
        text.Set(
            DaySettings.FirstDeparture,
            Clock.Short(limits.FirstDeparture),
            "for a line without limits of its own"
        );
        text.Set(DaySettings.LastDeparture, Clock.Short(limits.LastDeparture));
        text.Set(DaySettings.MinHeadway, limits.MinHeadway);
        text.Set(DaySettings.MaxHeadway, limits.MaxHeadway);
        text.Set(DaySettings.Step, limits.DayStep);
        text.Set(
            ReliabilitySettings.PlanForDelays,
            true,
            "leaves a margin at changes, for late trains and slow walkers"
        );
    }
}
