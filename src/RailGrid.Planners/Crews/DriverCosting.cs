using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>
/// The drivers of two timetables, at the scenario's prices and made the same way, so that they can be compared.
/// </summary>
internal sealed class DriverCosting
{
    /// <summary>Of what <c>solve crews</c> spends on a timetable.</summary>
    private const double Share = 0.25;

    private readonly Scenario scenario;
    private readonly Side? old;
    private readonly Side fresh;

    /// <param name="before">Null if there is nothing to compare with.</param>
    public DriverCosting(
        CrewSteps steps,
        Scenario scenario,
        (string Name, Circulation Trainsets)? before,
        (string Name, Circulation Trainsets) after
    )
    {
        Side SideOf((string Name, Circulation Trainsets) timetable)
        {
            var staffing = Staffing.Of(scenario, timetable.Trainsets);

            // One seed for all, so that a timetable has the same drivers in every result.
            return new Side(
                timetable.Name,
                staffing,
                new DutySearch(steps, staffing.Work.Pieces, new Effort(1), seed: 1)
            );
        }

        this.scenario = scenario;
        old = before is { } given ? SideOf(given) : null;
        fresh = SideOf(after);
    }

    /// <summary>Of the second. Null if it has no legal duties.</summary>
    public Roster? Roster => fresh.Roster;

    private IEnumerable<Side> Sides => new[] { old, fresh }.OfType<Side>();

    /// <summary>
    /// For the first day of a comparison, with no farm. Null if the scenario says nothing of its drivers.
    /// </summary>
    public static Description? Of(Comparison comparison)
    {
        var scenario = comparison.Days[0];
        var a = comparison.A.Days[0];
        var b = comparison.B.Days[0];
        if (!CrewSettings.AreGiven(scenario.Settings) || a.Trips.Count == 0 || b.Trips.Count == 0)
            return null;

        var costing = new DriverCosting(
            new CrewSteps(scenario),
            scenario,
            (comparison.A.Name, a.Circulation),
            (comparison.B.Name, b.Circulation)
        );
        foreach (var round in costing.Rounds())
            round.RunHere();
        return costing.Describe(a.Cost - b.Cost, keys: ("a", "b"));
    }

    public IEnumerable<Round> Rounds() =>
        Round.Together(Sides.Select(side => side.Search.Rounds([new DutyAim(side.Aim, Share)])));

    /// <param name="saving">A day's, before drivers.</param>
    /// <param name="keys">Of the two in the data.</param>
    public Description Describe(double saving, (string Before, string After) keys) =>
        new(
            [.. Sentences(saving)],
            new JsonObject
            {
                [keys.Before] = old?.ToJson(),
                [keys.After] = fresh.ToJson(),
                ["saving_with_drivers"] = Extra() is { } extra ? Math.Round(saving - extra, 2) : null,
                ["assumptions"] = new JsonArray([
                    .. CrewSettings.Assumptions(scenario.Settings).Select(note => JsonValue.Create(note)),
                ]),
            }
        );

    private double? Extra() => fresh.Cost - old?.Cost;

    private string Money(double sum) => $"{sum:N0} {scenario.Get(ScenarioSettings.Currency)}".TrimEnd();

    private IEnumerable<string> Sentences(double saving)
    {
        string Drivers(Side side) =>
            side.Roster is { } roster
                ? $"{side.Name} needs {roster.Duties.Length:N0} duties, for {Money(side.Cost!.Value)}"
                : $"{side.Name} has no legal duties, since {side.Staffing.FaultOf(side.Search.Obstacle!).Cause}";

        var when = scenario.Day == Days.None ? "" : $" on {scenario.Day}";
        var prices = CrewSettings.Prices.All(scenario.Settings.Has) ? "" : ", at assumed prices";
        yield return $"Drivers{when}{prices}: {string.Join("; ", Sides.Reverse().Select(Drivers))}.";
        if (Extra() is not { } extra || saving <= 0)
            yield break;
        yield return extra >= saving
            ? $"Drivers eat the saving of {Money(saving)}: with them, {fresh.Name} costs {Money(extra - saving)} "
                + "a day more."
            : $"With drivers, the saving of {Money(saving)} a day becomes {Money(saving - extra)}.";
    }

    private sealed record Side(string Name, Staffing Staffing, DutySearch Search)
    {
        /// <summary>Where drivers cost nothing, the fewest are best.</summary>
        public DutyCost Aim => Staffing.Prices == default ? new DutyCost(1, 0) : Staffing.Prices;

        public Roster? Roster => Search.Front().MinBy(roster => Aim.Of(roster.Duties));

        public double? Cost => Roster is { } roster ? Staffing.Prices.Of(roster.Duties) : null;

        public JsonObject? ToJson() =>
            Roster is not { } roster
                ? null
                : new JsonObject
                {
                    ["duties"] = roster.Duties.Length,
                    ["paid_min"] = Math.Round(roster.Paid / 60.0, 2),
                    ["cost"] = Math.Round(Cost!.Value, 2),
                    ["cost_bound"] = Math.Round(Math.Min(Cost.Value, Search.Bounds[0]), 2),
                };
    }
}
