using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Every departure of a day, and the trainsets that work them (Han, Li, Han and Gao, 2022).</summary>
internal sealed class DayPlanner : IPlanner
{
    public string Name => "day";

    public string Summary => "Plan every departure of a day, and its fleet: cost against passenger time.";

    public IReadOnlyList<Setting> Settings => [.. DaySettings.All, .. SearchSettings.All];

    public string[] WholeWeek => [$"{DaySettings.Days.Key}=all"];

    public IEnumerable<Settings> DayByDay(Settings settings)
    {
        if (settings.Get(DaySettings.Days) is not { } words)
            return [];
        var text = string.Join(' ', words);
        var days = Days.All;
        var isAll = text.Equals("all", StringComparison.OrdinalIgnoreCase);
        if (!isAll && (text.Length == 0 || !Week.TryParse(text, out days)))
        {
            throw new InputException(
                settings.Where(DaySettings.Days),
                $"day.days cannot be '{text}'",
                "Give \"all\", or days such as [\"Sat\", \"Sun\"]"
            );
        }
        return days.Split().Select(day => settings.Without(DaySettings.Days).With(ScenarioSettings.Day, $"{day}"));
    }

    public JoinedDays Join(IReadOnlyList<(Scenario Day, Trip[] Trips)> days) => new WeekOfDays(days).Join();

    public IProblem Pose(Scenario scenario) => new DayProblem(scenario);
}
