using Cronos;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>A week's plan, made again at every tick of a cron expression.</summary>
/// <param name="Since">Ticks up to this time have been answered. At first it is when the schedule was added.</param>
[GenerateSerializer, Immutable, Alias("schedule")]
internal sealed record Schedule(
    [property: Id(0)] string Name,
    [property: Id(1)] string Cron,
    [property: Id(2)] string TimeZone,
    [property: Id(3)] JobRequest Request,
    [property: Id(4)] DateTimeOffset Since,
    [property: Id(5)] int Format = Records.Format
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

    /// <summary>Cronos gives both passes of a repeated hour if the expression has a range or a step.</summary>
    private bool IsRepeat(DateTimeOffset time)
    {
        var zone = Zone();
        return zone.IsAmbiguousTime(time) && zone.GetUtcOffset(time) < zone.GetAmbiguousTimeOffsets(time).Max();
    }

    private CronExpression Expression()
    {
        var fields = Cron.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length;
        var format = fields == 6 ? CronFormat.IncludeSeconds : CronFormat.Standard;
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
