namespace RailGrid.Core;

/// <summary>Applies <c>[what_if]</c> to a scenario's inputs. Planners then see an ordinary scenario.</summary>
internal static class WhatIf
{
    public static Scenario Apply(Scenario given)
    {
        var scenario = Works.Apply(Closure.Apply(Surge.Apply(Grown(given))));
        return ReferenceEquals(scenario, given) ? given : scenario with { Original = given };
    }

    /// <summary>The station that a setting names, by its id or else by its name.</summary>
    public static int StationOf(Scenario scenario, Setting<string?> setting)
    {
        var name = scenario.Get(setting)!;
        var network = scenario.Network;
        if (network.TryFindStation(name, out var station))
            return station;
        var named = network.Stations.Index().Where(one => Names.Key(one.Item.Name) == Names.Key(name)).ToList();
        if (named is [var only])
            return only.Index;
        var fix =
            named.Count > 1
                ? $"Give one of the ids {Names.Some(named.Select(one => one.Item.Id))}"
                : Spelling.Suggest(name, network.Stations.SelectMany(one => new[] { one.Id, one.Name }).Distinct());
        throw new InputException(
            scenario.Settings.Where(setting),
            $"{setting.Named} has '{name}', which is not one station",
            fix
        );
    }

    /// <summary>Whether a what-if is asked for. Half of one is refused.</summary>
    public static bool IsAsked(Settings settings, Setting[] needed, params Setting[] optional)
    {
        if (needed.Concat(optional).FirstOrDefault(settings.Has) is not { } given)
            return false;
        if (Array.Find(needed, setting => !settings.Has(setting)) is { } missing)
        {
            throw new InputException(
                settings.Where(given),
                $"{given.Named} is set without {missing.Named}",
                "Set both, or neither"
            );
        }
        return true;
    }

    private static Scenario Grown(Scenario scenario)
    {
        if (scenario.Get(WhatIfSettings.Growth) is not ({ } percent and not 0))
            return scenario;
        var note = $"What if: demand is {Math.Abs(percent):0.##}% {(percent > 0 ? "higher" : "lower")} than counted.";
        return scenario with
        {
            Demand = scenario.Demand.Scaled(1 + percent / 100),
            WhatIfs = [.. scenario.WhatIfs, note],
        };
    }
}
