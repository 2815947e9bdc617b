using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <param name="Kind">
/// whole, number, flag, choice, text, station or time; or a list of numbers, texts or times.
/// </param>
/// <param name="Unset">What holds without it, if it has no <paramref name="Default"/>.</param>
/// <param name="Range">
/// In words. <paramref name="Least"/>, <paramref name="Most"/> and the choices say the same.
/// </param>
/// <param name="Main">It is one of the few that matter most for this planner.</param>
internal sealed record SettingView(
    string Key,
    string Label,
    string Meaning,
    string? Unit,
    string Kind,
    JsonNode? Default,
    string? Unset,
    string Range,
    double? Least,
    double? Most,
    string[]? Choices,
    bool Main
)
{
    public static SettingView Of(Setting setting, bool isMain)
    {
        var words = setting.Words!;
        var range = setting.Range;
        return new(
            setting.Key,
            words.Label,
            words.Meaning,
            words.Unit,
            range.Kind,
            setting.Default?.DeepClone(),
            words.Unset,
            range.InWords,
            range.Least,
            range.Most,
            range.Choices,
            isMain
        );
    }
}

/// <param name="Objectives">What the two numbers of a live front are.</param>
/// <param name="PlansWeeks">It can be scheduled.</param>
/// <param name="Settings">All that it reads, the main ones first.</param>
internal sealed record PlannerView(
    string Name,
    string Summary,
    string[] Objectives,
    bool PlansWeeks,
    string Question,
    SettingView[] Settings
)
{
    public static PlannerView Of(IPlanner planner)
    {
        Setting[] all =
        [
            .. planner.MainSettings,
            .. WhatIfSettings.All,
            .. ScenarioSettings.All,
            .. planner.Settings,
            .. InputSettings.All,
        ];
        var settings = all.Distinct()
            .Select(setting => SettingView.Of(setting, planner.MainSettings.Contains(setting)));
        return new(
            planner.Name,
            planner.Summary,
            planner.Axes,
            planner.WholeWeek is not null,
            planner.Question,
            [.. settings]
        );
    }
}
