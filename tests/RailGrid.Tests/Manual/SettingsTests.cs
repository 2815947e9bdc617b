using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Planners;
using RailGrid.Server;

namespace RailGrid.Tests.Manual;

public class SettingsTests
{
    private static readonly Setting[] All = [.. SettingsCatalogue.All, .. InputSettings.All];

    [Fact]
    public void Every_setting_has_a_label_a_meaning_and_a_default_or_words_for_none() => Assert.All(All, setting =>
        {
            Assert.True(
                setting.Words is { Label.Length: > 2, Meaning: [_, .., '.'] },
                $"{setting.Key} is not described"
            );
            Assert.True(
                setting.Default is not null || setting.Words.Unset is not null,
                $"{setting.Key} has no default"
            );
        });

    [Fact]
    public void Every_setting_is_offered_by_a_planner_with_the_main_ones_first()
    {
        var planners = PlannerCatalogue.All.Select(PlannerView.Of).ToList();

        var offered = planners.SelectMany(planner => planner.Settings).Select(setting => setting.Key);
        Assert.Empty(All.Select(setting => setting.Key).Except(offered));
        Assert.All(planners, planner =>
        {
            Assert.InRange(planner.Settings.TakeWhile(setting => setting.Main).Count(), 3, 12);
            Assert.EndsWith("?", planner.Question);
        });
    }

    [Fact]
    public async Task The_command_line_and_the_farm_describe_a_setting_alike()
    {
        await using var server = await new TestServer().Start();

        var printed = InProcess.RailGrid("settings", "day", "--json").Succeeded().Json;
        var served = (await server.Farm.Get<JsonArray>("planners")).Single(one => (string?)one!["name"] == "day");

        Assert.True(JsonNode.DeepEquals(printed, served));
        var step = printed["settings"]!.AsArray().Single(one => (string?)one!["key"] == "day.step_s")!;
        Assert.Equal(("seconds", 30), ((string)step["unit"]!, (int)step["default"]!));
        Assert.Contains((string)step["meaning"]!, InProcess.RailGrid("settings", "day").Succeeded().Output);
    }

    [Fact]
    public void An_empty_value_unsets_what_the_scenario_sets() =>
        Assert.Null(Scenarios.Example("riverton", "day.max_roughness=").Get(DaySettings.MaxRoughness));
}
