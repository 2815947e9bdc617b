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
    private readonly TableColumns columns;
    private readonly RidershipContext context;
    private readonly MomentColumn? time;
    private readonly MomentColumn? end;
    private readonly DateColumn? date;

    /// <summary>
    /// In place of <see cref="date"/>, where a date is kept as the instant in UTC at which it begins.
    /// </summary>
    private readonly MomentColumn? instant;
    private readonly DayColumn? weekday;
    private readonly Column? dated;
    private readonly bool isServiceDay;

    /// <summary>
    /// The columns of hours start in the morning, so any small hours at their end are of the same service day.
    /// </summary>
    private readonly bool columnsRunOn;

    /// <summary>A row has a count of passengers, and is not a single journey.</summary>
    private readonly bool counted;

    /// <summary>The greatest number of seconds that divides an hour and every time read so far.</summary>
    private int grid = Clock.Hour;

    /// <param name="counts">With whatever their headings, their sheet and their file say.</param>
    public RowTimes(TableCursor row, TableColumns columns, CountColumn[] counts, RidershipContext context)
    {
        this.row = row;
        this.columns = columns;
        this.context = context;
        counted = columns.Counts.Count > 0;

        // A column called "day" may hold days of the week, or dates.
        dated = Of(Role.Date) ?? Of(Role.Day);
        if (!columns.Has(Role.Date) && dated is { } day && !TableColumns.LooksLikeDate(columns.First[day.Index]))
        {
            weekday = new DayColumn(row, day, context);
            dated = null;
        }

        // The time of entry needs no correction, so it is taken whenever there is one.
        var timed = Of(Role.EntryTime) ?? Of(Role.Time) ?? Of(Role.ExitTime);
        var hasHeadedTime = counts[0].Occasion.HasTime;
        if (timed is null && !hasHeadedTime && dated is not null && HoldsTimes(dated.Value))
            timed = dated;
        columnsRunOn = timed is null && counts[0].Occasion.Hours?.Time >= context.DayStarts;
        HasTime = timed is not null || hasHeadedTime;
        var isHeadedAsExit = timed is not null && timed == Of(Role.ExitTime);
        var mayBeExit = HasTime && columns.Kind == RowKind.Journeys && !GivesEntryAndExit();
        IsExit = mayBeExit && (context.Request.TimeIsExit ?? isHeadedAsExit);
        if (timed is not null)
        {
            time = Moments(timed.Value);
            if (counted && timed == Of(Role.Time) && Of(Role.End) is { } until)
                end = Moments(until);
        }

        // An hour beside a timestamp, as in "2025-08-04 08:00:00, 8", leaves the date to the timestamp.
        if (dated is null && weekday is null)
            dated = Timestamp();
        if (dated is { } own && dated != timed && MomentColumn.IsUtcAfterMidnight(columns.First[own.Index]))
            instant = Moments(own);
        else if (dated is not null && dated != timed)
            date = new DateColumn(row, dated.Value, context.Options.Order);
        isServiceDay = dated is not null && UsualHeadings.IsServiceDate(dated.Value);

        Column?[] used = [dated, weekday?.Column, timed, end?.Column];
        Used = [.. used.OfType<Column>().Distinct()];
        Column?[] others = [Of(Role.End), Of(Role.ExitTime)];
        Unneeded = timed is null ? [] : [.. others.OfType<Column>().Except(Used)];
        var isTimeDated = timed is { } stamp && TableColumns.LooksLikeDate(columns.First[stamp.Index]);
        HasDate = dated is not null || isTimeDated || (weekday is null && counts[0].Occasion.Date is not null);
        HasDay = HasDate || weekday is not null || counts[0].Occasion.HasDay;
    }

    public Column[] Used { get; }

    /// <summary>Times that are understood, but say nothing of when passengers entered.</summary>
    public Column[] Unneeded { get; }

    public bool HasTime { get; }

    public bool HasDate { get; }

    /// <summary>It has a date, or at least days of the week.</summary>
    public bool HasDay { get; }

    public bool IsExit { get; }

    /// <summary>Some rows gave only their start.</summary>
    public bool HasOpenEnds { get; private set; }

    /// <summary>Every time so far is on a multiple of five minutes, as no set of real taps would be.</summary>
    public bool LooksLikeIntervals => grid % FiveMinutes == 0;

    /// <summary>How long a row counts over, if it gives only its start.</summary>
    public int Interval => context.Request.Interval ?? (grid % Minute == 0 ? grid : Minute);

    /// <summary>Puts a single journey into its interval.</summary>
    public static Travelled Gathered(Travelled when, RidershipRequest request)
    {
        var width = request.Interval ?? UsualInterval;
        var start = when.Start / width * width;
        return when with { Start = start, End = start + width };
    }

    public Travelled Gathered(Travelled when)
    {
        if (when.End is not null)
            return when;
        HasOpenEnds = counted;
        return counted ? when with { Start = when.Start / Minute * Minute } : Gathered(when, context.Request);
    }

    /// <summary>Whether the row is for all days or all hours, and so only sums others.</summary>
    public bool IsTotal()
    {
        if (weekday?.IsTotal() == true)
            return true;
        foreach (var column in Used)
        {
            var isWord = column != weekday?.Column && row[column] is [not (>= '0' and <= '9'), ..];
            if (isWord && IsTotal(row[column].ToString()))
                return true;
        }
        return false;
    }

    public Stated Read()
    {
        var moment = time?.Read();
        if (moment is { } start && end is not null && !row.IsBlank(end.Column))
            moment = start with { End = end.Read().Time };
        return new Stated(moment?.Date ?? date?.Read() ?? instant?.Read().Date, weekday?.Read(), moment);
    }

    /// <summary>To the second, without an end unless the row or the heading gives one.</summary>
    public Travelled Exactly(Stated stated, Occasion headed)
    {
        var day = stated.Date ?? (stated.Days is null ? headed.Date : null);
        var days = stated.Days ?? headed.Days ?? context.Request.Days ?? Days.All;
        if ((stated.Moment ?? headed.Hours) is not { } moment)
            return context.Untimed(day, days);
        if (moment.Time % grid != 0)
            grid = (int)BigInteger.GreatestCommonDivisor(grid, moment.Time);

        // Small hours under a calendar date move to the day before. With no day given, there is none to move from.
        var isCalendarDay = !columnsRunOn && (day is not null || weekday?.NamesSingleDays == true);
        var staysOnItsDay = moment.Date is null && (isServiceDay || !isCalendarDay);
        return new Travelled(day, days, moment.Time, EndOf(moment), IsServiceDay: staysOnItsDay);
    }

    /// <summary>Once all rows have been read.</summary>
    public void Report(Headings headings)
    {
        weekday?.Report();
        var dates = date?.Seen.ToList() ?? [];
        if (dates.Count < 2 || !dates.TrueForAll(day => day.Day == 1) || headings.IsStated(Role.Date))
            return;
        throw new InputException(
            columns.Where,
            $"every date is the first of a month: {Names.Some(dates.Select(Dates.Format), 4)}",
            $"If they stand for their months, give {RidershipOption.Column.Given($"month={dated!.Value.Name}")}; "
                + $"if for those days alone, {RidershipOption.Column.Given($"date={dated.Value.Name}")}"
        );
    }

    private bool IsTotal(string label) => context.Glossary.HoursOf(label) is null && ValueWords.IsTotal(label);

    private Column? Of(Role role) => columns.Of(role);

    private MomentColumn Moments(Column column) => new(row, column, context);

    /// <summary>
    /// The start and end of a single journey are its entry and exit. Those of a count are its interval.
    /// </summary>
    private bool GivesEntryAndExit() =>
        columns.Has(Role.EntryTime)
            ? columns.Has(Role.ExitTime)
            : !counted && columns.Has(Role.Time) && columns.Has(Role.End);

    private Column? Timestamp()
    {
        var name = Array.Find(row.Layout.Header, name => name is "timestamp" or "datetime" or "date_time");
        return name is null ? null : row.Column(name);
    }

    private int? EndOf(Moment moment)
    {
        if (moment.End is { } given)
            return Close(moment.Time, given);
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
        {
            throw row.Fault(
                $"the time from {Clock.Short(start)} to {Clock.Short(until)} does not end after it starts",
                "Correct it"
            );
        }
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
            var isTime = clock is [>= '0' and <= '9', ..];
            var isMidnight =
                !clock.ContainsAnyInRange('1', '9') || (Clock.TryParse(clock, out var seconds) && seconds == 0);
            if ((isTime && !isMidnight) || MomentColumn.Serial(cell) % 1 > 0)
                return true;
        }
        return false;
    }

    /// <summary>What a row's own cells say.</summary>
    internal readonly record struct Stated(DateOnly? Date, Days? Days, Moment? Moment);
}
