namespace RailGrid.Core;

/// <summary>The mean journey from no station, in no hour, is longer than today's by more than a limit.</summary>
internal sealed class LossRule(int most, Location setting) : IRule
{
    public const string RuleName = "loss";

    public string Name => RuleName;

    /// <summary>Null if there is no limit, or no timetable of today's to lose against.</summary>
    public static int? LimitOf(Scenario scenario) =>
        scenario.Get(ScenarioSettings.MaxLoss) is { } most && scenario.Today().Length > 0 ? most : null;

    /// <summary>The worst first. Losses are told to a tenth of a second, as they are written.</summary>
    public IEnumerable<Violation> Check(Operation operation) =>
        from own in operation.Journeys?.ByStationAndHour ?? []
        let loss = Math.Round(own.Change.Mean, 1)
        where loss > most
        orderby loss descending
        select new Violation(
            $"the {own.Change.Passengers:#,0.#} passengers from {operation.Network.Stations[own.Station].Name} "
                + $"between {Clock.Short(own.Hour * Clock.Hour)} and {Clock.Short((own.Hour + 1) * Clock.Hour)} "
                + $"take {loss:0.#} s longer than today, and may take {most} s"
        )
        {
            Time = own.Hour * Clock.Hour,
            Where = setting,
        };
}
