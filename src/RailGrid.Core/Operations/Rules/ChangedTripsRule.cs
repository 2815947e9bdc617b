namespace RailGrid.Core;

/// <summary>A timetable changes no more trips of the one that it starts from than it may.</summary>
internal sealed class ChangedTripsRule(Scenario scenario, int most) : IRule
{
    public const string RuleName = "changed trips";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var changed = new ChangedTrips(scenario.Baseline().Trips, operation.Trips).Count;
        if (changed > most)
        {
            yield return new Violation(
                $"{changed:N0} trips are changed, and {DaySettings.MaxChangedTrips.InWords} is {most}"
            )
            {
                Where = scenario.Settings.Where(DaySettings.MaxChangedTrips),
            };
        }
    }
}
