using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>What <c>day.clock_face</c> asks of a search.</summary>
/// <param name="LeastShare">As <see cref="HourlyRepeats.LeastShare"/>.</param>
/// <param name="Least">
/// Departures that are to repeat, so that passengers lose none of the minutes that they know.
/// </param>
internal sealed record ClockFaceAim(double LeastShare, int Least)
{
    /// <summary>Null if it is off.</summary>
    public static ClockFaceAim? Of(Scenario[] days)
    {
        if (!days[0].Get(DaySettings.ClockFace))
            return null;

        // A user who asks for a smaller service must get one, so then only the share holds.
        var settings = days[0].Settings;
        var mayShrink =
            settings.Has(DaySettings.MaxTrainsets)
            || settings.Has(DaySettings.Weights)
            || settings.Get(DaySettings.Question) == Questions.FewestChanges;
        var todays = days.Max(day => HourlyRepeats.Of(HourlyRepeats.TodayInPeriod(day)).Repeating);
        return new ClockFaceAim(days.Max(HourlyRepeats.LeastShare), mayShrink ? 0 : todays);
    }

    /// <summary>
    /// Today's trains then start with their own times. Laid on their courses they would lose their repeats, since those
    /// have the mean times of each hour. Portions can move only on their courses, so there it is the lesser evil.
    /// </summary>
    public static bool KeepsTodaysTrains(Scenario scenario) =>
        scenario.Get(DaySettings.ClockFace)
        && scenario.Network.Portions.All.Count == 0
        && HourlyRepeats.IsClockFace(HourlyRepeats.TodayInPeriod(scenario));
}
