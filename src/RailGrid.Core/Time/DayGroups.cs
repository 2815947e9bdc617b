namespace RailGrid.Core;

/// <summary>Reads which days are to be planned, and which of them share a timetable.</summary>
internal static class DayGroups
{
    /// <summary>
    /// Those of <c>day.groups</c>, and each other day of <c>day.days</c> by itself, from Monday on. None if neither is
    /// set.
    /// </summary>
    public static Days[] Of(Settings settings)
    {
        var groups = new List<Days>();
        foreach (var text in settings.Get(DaySettings.Groups) ?? [])
        {
            var group = Parse(
                settings,
                DaySettings.Groups,
                text,
                "Give groups such as [\"Mon-Fri\", \"Sat\", \"Sun\"]"
            );
            if ((group & groups.Combined()) is not Days.None and var twice)
            {
                throw new InputException(
                    settings.Where(DaySettings.Groups),
                    $"{DaySettings.Groups.Named} has {Week.NameOf(twice)} in two groups",
                    "Keep each day in one"
                );
            }

            groups.Add(group);
        }

        if (settings.Get(DaySettings.Days) is { } words)
        {
            var days = Parse(
                settings,
                DaySettings.Days,
                string.Join(' ', words),
                "Give \"all\", or days such as [\"Sat\", \"Sun\"]"
            );
            groups.AddRange((days & ~groups.Combined()).Split());
        }

        if (groups.Count > 0 && settings.Has(DaySettings.Group))
        {
            throw new InputException(
                settings.Where(DaySettings.Group),
                $"{DaySettings.Group.Named} plans one timetable, "
                    + $"but {DaySettings.Groups.Named} or {DaySettings.Days.Named} asks for several",
                $"Remove {DaySettings.Group.Named}, or list its days in {DaySettings.Groups.Named}"
            );
        }

        return [.. groups.OrderBy(group => group.Split().First())];
    }

    /// <summary>
    /// The days that one job's timetable is for: those of <c>day.group</c>, or else <c>period.day</c>.
    /// </summary>
    public static Days OfJob(Settings settings) =>
        settings.Get(DaySettings.Group) is { } text
            ? Parse(settings, DaySettings.Group, text, "Give days such as \"Mon-Fri\"")
            : settings.Get(ScenarioSettings.Day);

    /// <summary>A job's scenario on each of those days.</summary>
    public static Scenario[] EachDayOf(Scenario job) =>
        job.Settings.Has(DaySettings.Group) ? [.. OfJob(job.Settings).Split().Select(job.OnDay)] : [job];

    /// <summary>The settings of the job that plans one group.</summary>
    public static Settings JobFor(Days group, Settings settings)
    {
        var first = group.Split().First();
        var own = settings.Without(DaySettings.Days, DaySettings.Groups).With(ScenarioSettings.Day, $"{first}");
        return group == first
            ? own
            : own.With(DaySettings.Group, Week.NameOf(group), settings.Where(DaySettings.Groups));
    }

    private static Days Parse(Settings settings, Setting setting, string text, string fix)
    {
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase))
            return Days.All;
        if (!string.IsNullOrWhiteSpace(text) && Week.TryParse(text, out var days))
            return days;
        throw new InputException(settings.Where(setting), $"{setting.Named} cannot be '{text}'", fix);
    }
}
