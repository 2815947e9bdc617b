namespace RailGrid.Core;

/// <summary>
/// Each line's minutes repeat from hour to hour, but where one band of the day gives way to the next.
/// </summary>
internal sealed class ClockFaceRule(Scenario scenario) : IRule
{
    public const string RuleName = "clock face";

    /// <summary>So that the very same share passes, however it was divided.</summary>
    private const double Rounding = 1e-12;

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var share = HourlyRepeats
            .Of(operation.Trips.Where(trip => scenario.Period.Contains(trip.Origin.Departure)))
            .Share;
        var least = HourlyRepeats.LeastShare(scenario);
        if (share < least - Rounding)
        {
            yield return new Violation($"{share:0.0#%} of the departures repeat an hour later, and {least:0.0#%} must")
            {
                Where = scenario.Settings.Where(DaySettings.ClockFace),
            };
        }
    }
}
