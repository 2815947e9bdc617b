using System.Numerics;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Reads when each row's passengers travelled, from whichever columns of date, day, time and end the table has.
/// </summary>
internal sealed class RowTimes
{
    private const int Minute = Clock.Minute;
    private const int FiveMinutes = 5 * Minute;

    /// <summary>Single journeys are gathered into intervals this long.</summary>
    private const int UsualInterval = 15 * Minute;
    private readonly TableCursor row;
    private readonly Dictionary<Role, Column> columns;
    private readonly RidershipContext context;
    private readonly MomentColumn? time;
    private readonly MomentColumn? end;
    private readonly DateColumn? date;
    private readonly Column? weekday;
    private readonly bool isServiceDay;

    /// <summary>A row has a count of passengers, and is not a single journey.</summary>
    private readonly bool counted;

    /// <summary>The greatest number of seconds that divides an hour and every time read so far.</summary>
    private int grid = Clock.Hour;

    /// <param name="first">The cells of the first data row.</param>
    public RowTimes(TableCursor row, Dictionary<Role, Column> columns, string[] first, RidershipContext context)
    {
        this.row = row;
        this.columns = columns;
        this.context = context;
        counted = Has(Role.Passengers);

        // A column called "day" may hold days of the week, or dates.
        var dated = Of(Role.Date) ?? Of(Role.Day);
        if (!Has(Role.Date) && dated is { } day && Week.TryParse(first[day.Index], out _))
        {
            weekday = day;
            dated = null;
        }

        // The time of entry needs no correction, so it is taken whenever there is one.
        var timed = Of(Role.EntryTime) ?? Of(Role.Time) ?? Of(Role.ExitTime);
        if (timed is null && dated is not null && HoldsTimes(dated.Value))
            timed = dated;
        if (timed is not null)
        {
            IsExit = !GivesEntryAndExit() && (context.Request.TimeIsExit ?? timed == Of(Role.ExitTime));
            time = Moments(timed.Value);
            if (counted && timed == Of(Role.Time) && Of(Role.End) is { } until)
                end = Moments(until);
        }

        // An hour beside a timestamp, as in "2025-08-04 08:00:00, 8", leaves the date to the timestamp.
        if (dated is null && weekday is null)
            dated = Timestamp();
        if (dated is not null && dated != timed)
            date = new DateColumn(row, dated.Value, context.Options.Order);
        isServiceDay = dated is not null && UsualHeadings.IsServiceDate(dated.Value);
        Column?[] used = [dated, weekday, timed, end?.Column];
        Used = [.. used.OfType<Column>().Distinct()];
    }

    public Column[] Used { get; }

    public bool HasTime => time is not null;

    public bool IsExit { get; }

    /// <summary>Every time so far is on a multiple of five minutes, as no set of real taps would be.</summary>
    public bool LooksLikeIntervals => grid % FiveMinutes == 0;

    /// <summary>How long a row counts over, if it gives only its start.</summary>
    public int Interval => context.Request.Interval ?? (grid % Minute == 0 ? grid : Minute);

    /// <summary>To the second, without an end unless the row gives one.</summary>
    public Travelled ReadExactly()
    {
        var days = weekday is { } day ? row.Days(day) : context.Request.Days ?? Days.All;
        if (time is null)
            return context.Untimed(date?.Read(), days);
        var moment = time.Read();
        if (moment.Time % grid != 0)
            grid = (int)BigInteger.GreatestCommonDivisor(grid, moment.Time);
        var until = EndOf(moment);

        // Small hours under a calendar date move to the day before. With no day given, there is none to move from.
        var staysOnItsDay = moment.Date is null && (isServiceDay || (date is null && weekday is null));
        return new Travelled(moment.Date ?? date?.Read(), days, moment.Time, until, IsServiceDay: staysOnItsDay);
    }

    public Travelled Read() => Gathered(ReadExactly());

    /// <summary>Puts a single journey into its interval.</summary>
    public Travelled Gathered(Travelled when)
    {
        if (when.End is not null)
            return when;
        var width = counted ? Minute : context.Request.Interval ?? UsualInterval;
        var start = when.Start / width * width;
        return when with { Start = start, End = counted ? null : start + width };
    }

    private bool Has(Role role) => columns.ContainsKey(role);

    private Column? Of(Role role) => columns.TryGetValue(role, out var column) ? column : null;

    private MomentColumn Moments(Column column) => new(row, column, context.Options.Order, context.Zone);

    /// <summary>
    /// The start and end of a single journey are its entry and exit. Those of a count are its interval.
    /// </summary>
    private bool GivesEntryAndExit() =>
        Has(Role.EntryTime) ? Has(Role.ExitTime) : !counted && Has(Role.Time) && Has(Role.End);

    private Column? Timestamp()
    {
        var name = Array.Find(row.Layout.Header, name => name is "timestamp" or "datetime" or "date_time");
        return name is null ? null : row.Column(name);
    }

    private int? EndOf(Moment moment)
    {
        var given = end is null || row.IsBlank(end.Column) ? moment.End : end.Read().Time;
        if (given is not null)
            return Close(moment.Time, given.Value);
        return moment.IsHour ? moment.Time + (context.Request.Interval ?? Clock.Hour) : null;
    }

    /// <summary>08:00–08:59 ends at 09:00, and 23:00–00:00 at 24:00.</summary>
    private int Close(int start, int until)
    {
        var isLastSecond = until % Minute == Minute - 1;
        var isLastMinute = until % FiveMinutes == FiveMinutes - Minute && start % FiveMinutes == 0;
        if (isLastSecond || isLastMinute)
            until = (until / Minute + 1) * Minute;
        if (until > start)
            return until;
        var passesMidnight = start - until >= Clock.Day / 2;
        var isWholeDay = start == 0 && until == 0;
        if (!passesMidnight && !isWholeDay)
            throw row.Invalid((end ?? time)!.Column, "does not end after it starts", "Correct it");
        return until + Clock.Day;
    }

    /// <summary>A workbook gives even a plain date a time, so only one other than midnight counts.</summary>
    private bool HoldsTimes(Column column)
    {
        using var again = row.Reopen();
        while (again.Read())
        {
            if (again.Line <= row.Layout.HeaderLine || column.Index >= again.Width)
                continue;
            var cell = again[column.Index].Trim();
            DateColumn.Split(cell, out var clock);
            var isMidnight =
                !clock.ContainsAnyInRange('1', '9') || (Clock.TryParse(clock, out var seconds) && seconds == 0);
            if (!isMidnight || MomentColumn.Serial(cell) % 1 > 0)
                return true;
        }
        return false;
    }
}
