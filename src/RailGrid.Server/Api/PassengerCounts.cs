using RailGrid.Core;

namespace RailGrid.Server;

/// <param name="Hour">From midnight, and past 24 for the small hours after the day.</param>
internal sealed record HourView(int Hour, double Passengers);

internal sealed record DayView(string Day, double Passengers);

/// <summary>A scenario's passengers within its period.</summary>
/// <param name="Day">Of the hours; null if all days are alike.</param>
/// <param name="ByDay">Empty likewise.</param>
internal sealed record PassengerCounts(string? Day, HourView[] ByHour, DayView[] ByDay)
{
    public static PassengerCounts Of(Scenario scenario)
    {
        var shown = OnOneDay(scenario);
        var days = scenario.Demand.IsDated ? Week.Each : [];
        var byDay = days.Select(day => new DayView($"{day}", Total(scenario.OnDay(day))));
        return new(shown.Day == Days.None ? null : $"{shown.Day}", Hours(shown), [.. byDay]);
    }

    /// <summary>A week that names no day is shown by its busiest.</summary>
    public static Scenario OnOneDay(Scenario scenario)
    {
        var isDated = scenario.Demand.IsDated || scenario.Timetable.Any(trip => trip.Days != Days.All);
        if (scenario.Day != Days.None || !isDated)
            return scenario;
        return Week.Each.Select(scenario.OnDay).MaxBy(Total)!;
    }

    private static HourView[] Hours(Scenario scenario)
    {
        var passengers = new double[(scenario.End + Clock.Hour - 1) / Clock.Hour];
        foreach (var flow in scenario.Flows())
        {
            for (var hour = flow.Start / Clock.Hour; hour * Clock.Hour < flow.End; hour++)
            {
                var seconds = Math.Min(flow.End, (hour + 1) * Clock.Hour) - Math.Max(flow.Start, hour * Clock.Hour);
                passengers[hour] += flow.Passengers * seconds / (flow.End - flow.Start);
            }
        }
        return [.. passengers.Select((count, hour) => new HourView(hour, count)).Skip(scenario.Start / Clock.Hour)];
    }

    private static double Total(Scenario day) => day.Flows().Sum(flow => flow.Passengers);
}
