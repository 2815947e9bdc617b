using System.Text.RegularExpressions;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Tests;

/// <summary>
/// <c>result.json</c> shows the scenario's settings and its planner's, so a run can be repeated from it.
/// </summary>
public partial class PlannerSettingsTests
{
    public static TheoryData<string> Planners => [.. PlannerCatalogue.All.Select(planner => planner.Name)];

    [Theory, MemberData(nameof(Planners))]
    public void A_planner_lists_every_setting_that_its_source_names(string name)
    {
        var planner = PlannerCatalogue.Named(name);
        var named = SettingsNamedIn(SourceOf(planner)).ToList();

        Assert.NotEmpty(named);
        Assert.Empty(
            named
                .Except([.. ScenarioSettings.All, .. WhatIfSettings.All, .. planner.Settings])
                .Select(setting => setting.Key)
        );
    }

    /// <summary>The folder of <c>DayPlanner</c> is <c>Day</c>.</summary>
    private static string SourceOf(IPlanner planner)
    {
        var folder = planner.GetType().Name.Replace("Planner", "");
        var path = Path.Combine(Places.Repository, "src", "RailGrid.Planners", folder);
        return string.Concat(Directory.GetFiles(path, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
    }

    private static IEnumerable<Setting> SettingsNamedIn(string source)
    {
        foreach (Match match in SettingsMember().Matches(source))
        {
            var table = typeof(Setting).Assembly.GetType($"RailGrid.Core.{match.Groups["table"].Value}");
            if (table?.GetField(match.Groups["member"].Value)?.GetValue(null) is Setting setting)
                yield return setting;
        }

        // The [search] table is read for a planner, outside its folder.
        if (source.Contains($"{nameof(SearchBudget)}."))
        {
            foreach (var setting in SearchSettings.All)
                yield return setting;
        }
    }

    [GeneratedRegex(@"\b(?<table>\w+Settings)\s*\.(?<member>\w+)")]
    private static partial Regex SettingsMember();
}
