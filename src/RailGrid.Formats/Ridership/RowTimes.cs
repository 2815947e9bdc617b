using System.Numerics;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Reads when each row's passengers travelled, from whichever columns of date, day, time and end the table has.
/// </summary>
internal sealed class RowTimes
{
    private const int Minute = 60;
    private const int Hour = 3600;
    private const int RecordInterval = 900;
    private readonly TableCursor row;
    private readonly RidershipContext context;
    private readonly MomentColumn? time;
    private readonly MomentColumn? end;
    private readonly DateColumn? date;
    private readonly Column day = new("day", -1);
    private readonly bool isServiceDay;
    private readonly bool counted;

    /// <summary>The greatest number of seconds that divides an hour and every time read so far.</summary>
    private int grid = Hour;

    /// <param name="first">The cells of the first data row.</param>
    public RowTimes(TableCursor row, Dictionary<Role, Column> columns, string[] first, RidershipContext context)
    {
        this.row = row;
        this.context = context;
        counted = columns.ContainsKey(Role.Passengers);
        Column? Of(Role role) => columns.TryGetValue(role, out var column) ? column : null;
        MomentColumn? Moments(Column? column) =>
            column is { } some ? new MomentColumn(row, some, context.Options.Order, context.Zone) : null;
        var dated = Of(Role.Date);
        if (dated is null && Of(Role.Day) is { } named)
        {
            if (Week.TryParse(first[named.Index], out _))
                day = named;
            else
                dated = named;
        }

        // The time of entry needs no correction, so it is taken whenever there is one.
        var timed = Of(Role.EntryTime)
            ?? Of(Role.Time)
            ?? Of(Role.ExitTime)
            ?? (dated is { } stamps && HoldsTimes(stamps) ? dated : null);
        var hasBoth = Of(Role.EntryTime) is not null
            ? Of(Role.ExitTime) is not null
            : !counted && Of(Role.Time) is not null && Of(Role.End) is not null;
        IsExit = timed is not null && !hasBoth && (context.Request.TimeIsExit ?? timed == Of(Role.ExitTime));
        time = Moments(timed);
        end = counted && timed is not null && timed == Of(Role.Time) ? Moments(Of(Role.End)) : null;
        // An hour beside a timestamp, as in "2025-08-04 08:00:00, 8", leaves the date to the timestamp.
        dated ??= columns.ContainsKey(Role.Day)
            ? null
            : row
                .Layout.Header.Where(name => name is "timestamp" or "datetime" or "date_time")
                .Select(name => (Column?)row.Column(name))
                .FirstOrDefault();
        date = dated is { } dates && dated != timed ? new DateColumn(row, dates, context.Options.Order) : null;
        isServiceDay = dated is { } heading && Headings.IsServiceDate(heading);
        Used = [.. new[] { dated, day.Exists ? day : null, timed, end?.Column }.OfType<Column>().Distinct()];
    }

    public Column[] Used { get; }

    public bool HasTime => time is not null;

    public bool IsExit { get; }

    /// <summary>Every time so far is on a multiple of five minutes, as no set of real taps would be.</summary>
    public bool LooksLikeIntervals => grid % (5 * Minute) == 0;

    /// <summary>How long a row counts over, if it gives only its start.</summary>
    public int Interval => context.Request.Interval ?? (grid % Minute == 0 ? grid : Minute);

    /// <summary>To the second, without an end unless the row gives one.</summary>
    public Travelled ReadExactly()
    {
        var days = day.Exists ? row.Days(day) : context.Request.Days ?? Days.All;
        if (time is null)
            return new Travelled(date?.Read(), days, context.Hours.Start, context.Hours.End, IsServiceDay: true);
        var moment = time.Read();
        if (moment.Time % grid != 0)
            grid = (int)BigInteger.GreatestCommonDivisor(grid, moment.Time);
        var until = end is null || row.IsBlank(end.Column) ? moment.End : end.Read().Time;
        until =
            until is { } given ? Close(moment.Time, given)
            : moment.IsHour ? moment.Time + (context.Request.Interval ?? Hour)
            : null;
        return new Travelled(
            moment.Date ?? date?.Read(),
            days,
            moment.Time,
            until,
            moment.Date is null && (isServiceDay || (date is null && !day.Exists))
        );
    }

    public Travelled Read() => Gathered(ReadExactly());

    /// <summary>Puts a single journey into its interval.</summary>
    public Travelled Gathered(Travelled when)
    {
        if (when.End is not null)
            return when;
        var width = counted ? Minute : context.Request.Interval ?? RecordInterval;
        var start = when.Start / width * width;
        return when with { Start = start, End = counted ? null : start + width };
    }

    /// <summary>08:00–08:59 ends at 09:00, and 23:00–00:00 at 24:00.</summary>
    private int Close(int start, int until)
    {
        if (until % Minute == Minute - 1 || (until % (5 * Minute) == 4 * Minute && start % (5 * Minute) == 0))
            until = (until / Minute + 1) * Minute;
        if (until > start)
            return until;
        return start - until >= Clock.Day / 2 || start + until == 0
            ? until + Clock.Day
            : throw row.Invalid((end ?? time)!.Column, "does not end after it starts", "Correct it");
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
            if (
                MomentColumn.Serial(cell) % 1 > 0
                || (clock.ContainsAnyInRange('1', '9') && !(Clock.TryParse(clock, out var seconds) && seconds == 0))
            )
            {
                return true;
            }
        }
        return false;
    }
}
