namespace RailGrid.Core;

/// <summary>Extra passengers at one station for some hours, on every day that is planned.</summary>
internal sealed class Surge
{
    private readonly Scenario scenario;
    private readonly int station;
    private readonly bool isLeaving;
    private readonly double passengers;
    private readonly TimeRange hours;

    private Surge(Scenario scenario)
    {
        this.scenario = scenario;
        station = WhatIf.StationOf(scenario, WhatIfSettings.SurgeStation);
        isLeaving = scenario.Get(WhatIfSettings.SurgeWay) == "leaving";
        passengers = scenario.Get(WhatIfSettings.SurgePassengers)!.Value;
        hours = new(
            scenario.Get(WhatIfSettings.SurgeStart) ?? scenario.Start,
            scenario.Get(WhatIfSettings.SurgeEnd) ?? scenario.End
        );
        if (Math.Max(hours.From, scenario.Start) < Math.Min(hours.To, scenario.End))
            return;
        throw new InputException(
            scenario.Settings.Where(
                scenario.Settings.Has(WhatIfSettings.SurgeStart) ? WhatIfSettings.SurgeStart : WhatIfSettings.SurgeEnd
            ),
            $"a surge {Words(hours)} has no time within the period, which is {Words(scenario.Period)}",
            "Correct its start or its end; a time after midnight is written 24:30"
        );
    }

    public static Scenario Apply(Scenario scenario)
    {
        Setting[] needed = [WhatIfSettings.SurgeStation, WhatIfSettings.SurgePassengers];
        if (
            !WhatIf.IsAsked(
                scenario.Settings,
                needed,
                WhatIfSettings.SurgeStart,
                WhatIfSettings.SurgeEnd,
                WhatIfSettings.SurgeWay
            )
        )
        {
            return scenario;
        }
        var surge = new Surge(scenario);
        var usual = scenario.Demand;
        var place = $"{(surge.isLeaving ? "leave" : "travel to")} {scenario.Network.Stations[surge.station].Name}";
        return scenario with
        {
            Demand = new Demand(usual.IsDated, day => surge.AddedTo(usual.On(day))),
            WhatIfs =
            [
                .. scenario.WhatIfs,
                $"What if: {surge.passengers:N0} more passengers {place} {Words(surge.hours)}.",
            ],
        };
    }

    private static string Words(TimeRange hours) => $"from {Clock.Short(hours.From)} to {Clock.Short(hours.To)}";

    /// <summary>
    /// They divide as the station's passengers do over the whole day. Those of a quiet hour would be too few to go by.
    /// </summary>
    private Flow[] AddedTo(Flow[] usual)
    {
        if (usual.Length == 0)
            return usual;
        var own = usual.Where(flow =>
            (isLeaving ? flow.Origin : flow.Destination) == station
            && flow.Origin != flow.Destination
            && flow.Passengers > 0
        );
        var byPair = own.AggregateBy(flow => (flow.Origin, flow.Destination), 0.0, (sum, flow) => sum + flow.Passengers)
            .ToList();
        var total = byPair.Sum(pair => pair.Value);
        if (total == 0)
        {
            throw new InputException(
                scenario.Settings.Where(WhatIfSettings.SurgeStation),
                $"nobody in the demand is {scenario.Get(WhatIfSettings.SurgeWay)} there, so a surge has no pattern",
                $"Add its journeys to {Demand.File}"
            );
        }
        Flow Extra((int Origin, int Destination) pair, double count) =>
            new(pair.Origin, pair.Destination, hours.From, hours.To, passengers * count / total);
        return [.. usual, .. byPair.Select(pair => Extra(pair.Key, pair.Value))];
    }
}
