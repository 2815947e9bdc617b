using Cronos;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>A week's plan, made again at every tick of a cron expression.</summary>
/// <param name="Since">Ticks up to this time have been answered. At first it is when the schedule was added.</param>
/// <param name="MadeBy">Null if an earlier release stored it.</param>
[GenerateSerializer, Immutable, Alias("schedule")]
internal sealed record Schedule(
    [property: Id(0)] string Name,
    [property: Id(1)] string Cron,
    [property: Id(2)] string TimeZone,
    [property: Id(3)] JobRequest Request,
    [property: Id(4)] DateTimeOffset Since,
    [property: Id(5)] int Format = Records.Format,
    [property: Id(6)] string? MadeBy = null
) : IRecord
{
    public const string Folder = "schedules";

    /// <summary>
    /// Null if there will be no more. A time that the clocks skip comes when they jump; one that they repeat comes
    /// once.
    /// </summary>
    public DateTimeOffset? Next()
    {
        var expression = Expression();
        var next = expression.GetNextOccurrence(Since, Zone());
        while (next is { } time && IsRepeat(time))
            next = expression.GetNextOccurrence(time, Zone());
        return next;
    }

    /// <summary>The newest tick that has not been answered. However many were missed, they are one.</summary>
    public Tick? Due(DateTimeOffset now)
    {
        if (Next() is not { } first || first > now)
            return null;
        var times = Expression().GetOccurrences(Since, now, Zone(), fromInclusive: false, toInclusive: true);
        var time = times.Last(time => !IsRepeat(time));

        // The week that starts next, which on a Monday is that day's.
        var monday = Week.MondayOf(DateOnly.FromDateTime(time.DateTime).AddDays(6));
        return new Tick(Name, time, monday);
    }

    /// <summary>
    /// With both a day of the month and a weekday, cron ticks on either and Cronos only on both. Stored schedules are
    /// not asked, and keep their ticks.
    /// </summary>
    public void RequireOneMeaning()
    {
        Expression();
        static bool IsRestricted(string field) => field[0] is not ('*' or '?');
        if (Fields() is [.., var day, _, var weekday] && IsRestricted(day) && IsRestricted(weekday))
        {
            throw new InputException(
                new("cron"),
                $"'{Cron}' gives both a day of the month and a weekday, which cron takes as either and other "
                    + "schedulers as both",
                "Write * for one of them, and add a second schedule if you mean either. MON#1 is a month's first Monday"
            );
        }
    }

    private string[] Fields() => Cron.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Cronos gives both passes of a repeated hour if the expression has a range or a step.</summary>
    private bool IsRepeat(DateTimeOffset time)
    {
        var zone = Zone();
        return zone.IsAmbiguousTime(time) && zone.GetUtcOffset(time) < zone.GetAmbiguousTimeOffsets(time).Max();
    }

    private CronExpression Expression()
    {
        var format = Fields().Length == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard;
        if (Cron.Length > 0 && CronExpression.TryParse(Cron, format, out var expression))
            return expression;
        throw new InputException(
            new("cron"),
            $"'{Cron}' is not a cron expression",
            "Give minute, hour, day, month and weekday, as in \"0 22 * * SUN\""
        );
    }

    private TimeZoneInfo Zone()
    {
        if (TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out var zone))
            return zone;
        throw new InputException(
            new("time zone"),
            $"the farm knows no time zone '{TimeZone}'",
            "Give one such as Europe/Paris, or UTC"
        );
    }
}
