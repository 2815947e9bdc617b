using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Sees to it that every column of a ridership table is either understood or named. Rows are added up across one only
/// if that is plainly right, or if the user says so.
/// </summary>
internal sealed class OtherColumns
{
    /// <summary>Published figures are rounded one by one, so their totals are never exact.</summary>
    public const double TotalsAgree = 0.02;
    private readonly TableColumns table;
    private readonly Headings headings;
    private readonly RidershipContext context;
    private readonly List<ColumnValues> others;
    private readonly List<(Column Column, HashSet<string> Labels)> totals = [];
    private RepeatedRows? repeats;

    /// <param name="others">The columns that have no role. Any whose values show one is given it.</param>
    public OtherColumns(TableColumns table, List<ColumnValues> others, Headings headings, RidershipContext context)
    {
        this.table = table;
        this.others = others;
        this.headings = headings;
        this.context = context;
    }

    private bool IsCounted => table.Counts.Count > 0;

    /// <summary>Gives a role to each column that holds what the table lacks: kinds of day, periods or months.</summary>
    public void Recognise(bool hasTime, bool hasDay, bool hasDate)
    {
        var glossary = context.Glossary;
        bool IsDay(string value) => glossary.DaysOf(value) is not null;
        bool IsPeriod(string value) => glossary.HoursOf(value) is not null || ValueWords.IsPartOfDay(value);
        if (!hasDay)
        {
            Take(Role.Day, values =>
                values.Filled.Exists(IsDay) && (values.Varies || context.Request.Days is null) && IsShort(values)
            );
        }
        if (!hasTime)
        {
            Take(Role.Time, values =>
                IsShort(values)
                && values.AreAll(IsPeriod)
                && (values.Varies || context.Request.Hours is null)
                && !ValueWords.IsBreakdown(values.Column.Name, [])
            );
        }
        if (!hasDate && !table.Has(Role.Month))
        {
            Take(Role.Month, values =>
                values.AreAll(value => !value.All(char.IsAsciiDigit) && TableColumns.IsMonthAlone(value))
            );
        }

        if (
            table.Kind == RowKind.Gates
            && !table.Has(Role.Tap)
            && table.Counts.TrueForAll(count => count.Occasion.Gate is null)
        )
        {
            Take(Role.Tap, values => values.Varies && values.AreAll(value => glossary.GateOf(value) is not null));
        }
    }

    /// <summary>Starts watching for rows that would be added up.</summary>
    /// <param name="understood">The columns that say where and when.</param>
    public void Watch(TableCursor row, IEnumerable<Column> understood, bool hasTime, bool hasDate)
    {
        others.RemoveAll(values => understood.Contains(values.Column));
        foreach (var values in others.Where(values => !IsSummed(values)))
        {
            RequireNoStrayTime(values, hasTime, hasDate);
            RequireOneMode(values);
            if (IsCounted || !hasDate)
                LeaveOutTotals(values);
        }

        // Single journeys on known dates are all to be added up, whatever else is known of them.
        if (!IsCounted && hasDate)
            return;
        var groups = others.FindAll(values => IsSummed(values) || IsBreakdown(values, hasTime));
        var doubtful = others.Except(groups).Where(values => values.Varies && !values.IsRowNumber());
        if (!IsCounted)
            doubtful = doubtful.Where(values => !values.HasMore);
        repeats = new RepeatedRows(
            row,
            [.. understood.Except(table.Places), .. groups.Select(values => values.Column)],
            [.. doubtful]
        );
        foreach (var values in groups.Where(values => values.Varies))
        {
            var said = $"Added up the rows across {values.Name}: {values.Listed}.";
            if (IsSummed(values) || IsBreakdown(values, hasTime: false))
                context.Note(said);
            else
                context.Warn($"{table.Where}: {said} The time is taken from another column.");
        }
        others.RemoveAll(values => values.Varies && groups.Contains(values));
    }

    /// <summary>Returns false for a row that only sums others.</summary>
    public bool Keeps(TableCursor row, int from, int to)
    {
        foreach (var (column, labels) in totals)
        {
            if (labels.GetAlternateLookup<ReadOnlySpan<char>>().Contains(row[column]))
                return false;
        }
        repeats?.Look(Fingerprint.Of(from, to));
        return true;
    }

    /// <summary>Once all rows have been seen.</summary>
    public void Report()
    {
        var faults = repeats?.AddedAcross.Select(found => AddedAcross(found.Key, found.Value)).ToList() ?? [];
        if (faults.Count > 0 && IsCounted)
            throw new InputException(faults);
        faults.ForEach(fault => context.Warn($"{fault}"));
        if (IsCounted && repeats?.Twins is var (earlier, later))
        {
            context.Warn(
                $"{table.Where.File}:{later}: this row has the stations and time of line {earlier}. "
                    + "Such rows are added up."
            );
        }
        static string Described(ColumnValues values) =>
            values.Passengers.Count <= 12 ? $"{values.Name} ({values.Listed})" : values.Name;
        if (others.Count > 0)
            context.Note($"Not used: {string.Join(", ", others.Select(Described))}.");
    }

    /// <summary>A column of remarks may name a day or an evening too.</summary>
    private static bool IsShort(ColumnValues values) => values.Passengers.Count <= 24;

    private void Take(Role role, Func<ColumnValues, bool> fits)
    {
        if (headings.IsStated(role) || others.Find(values => !IsSettled(values) && fits(values)) is not { } found)
            return;
        table.Roles[role] = found.Column;
        others.Remove(found);
    }

    private bool IsSettled(ColumnValues values) => IsSummed(values) || IsAmong(values, context.Request.Average);

    /// <summary>By <c>--sum</c>, or by ruling out the role that it would have had.</summary>
    private bool IsSummed(ColumnValues values) =>
        IsAmong(values, context.Request.Sum)
        || (StrayRole(values, false, false) is { } role && headings.IsRuledOut(role));

    private static bool IsAmong(ColumnValues values, string[] headings) =>
        headings.Any(heading => Names.Key(heading) == Names.Key(values.Column.Name));

    /// <summary>Where the time is known, a finer one or a tariff's period only splits its passengers.</summary>
    private static bool IsBreakdown(ColumnValues values, bool hasTime) =>
        ValueWords.IsBreakdown(values.Column.Name, values.Filled)
        || (hasTime && values.AreAll(value => ValueWords.IsPartOfDay(value) || IsClockTime(value)));

    private static bool IsClockTime(string value) => value.Contains(':') && MomentColumn.Parse(value) is not null;

    /// <summary>The time or the date, if the table lacks it and a column looks like it.</summary>
    private static Role? StrayRole(ColumnValues values, bool hasTime, bool hasDate)
    {
        var cell = values.Filled[0];
        DateColumn.Split(cell, out var clock);
        var mayBeTime = Names.Key(values.Column.Name).Contains("hour") || clock is [>= '0' and <= '9', ..];
        if (mayBeTime && !hasTime)
            return Role.Time;
        var isDate = !cell.All(char.IsAsciiDigit) && TableColumns.LooksLikeDate(cell);
        var isHeadedSo = Names.Words(values.Column.Name).Contains("date") && !TableColumns.IsMonthAlone(cell);
        return !hasDate && (isDate || isHeadedSo) ? Role.Date : null;
    }

    private void RequireNoStrayTime(ColumnValues values, bool hasTime, bool hasDate)
    {
        var hasDay = hasDate || table.Has(Role.Day) || table.Has(Role.Month);
        if (StrayRole(values, hasTime, hasDay) is not { } role || headings.IsStated(role))
            return;
        var word = Headings.Word(role);
        throw new InputException(
            table.Where,
            $"the column {values.Name} may hold the {word}: {values.Listed}",
            $"Use it with {RidershipOption.Column.Given($"{word}={values.Column.Name}")}, "
                + $"or add the rows up with {RidershipOption.Column.Given($"{word}=none")}"
        );
    }

    /// <summary>A bus may run between two stops that have stations' names.</summary>
    private void RequireOneMode(ColumnValues values)
    {
        var buses = values.Filled.FindAll(ValueWords.IsBus);
        var isFeeder = Names.Words(values.Column.Name).Intersect(["access", "egress", "previous", "next"]).Any();
        if (buses.Count == 0 || buses.Count == values.Filled.Count || isFeeder || !IsShort(values))
            return;
        if (values.Filled.Exists(context.Stations.Knows) || buses.Exists(bus => Names.Words(bus).Length > 2))
            return;
        throw new InputException(
            table.Where,
            $"the column {values.Name} has buses among its values: {values.Listed}",
            $"Leave them out with {RidershipOption.Skip.Given($"\"{values.Column.Name}={string.Join(',', buses)}\"")}, "
                + $"or count them with {RidershipOption.Sum.Given(values.Column.Name)}"
        );
    }

    private void LeaveOutTotals(ColumnValues values)
    {
        if (values.HasMore)
            return;
        var labels = values.Totals();
        var stated = labels.Sum(label => values.Passengers[label]);
        var parts = values.Passengers.Values.Sum() - stated;
        if (labels.Count == 0)
        {
            WarnOfUnnamedTotal(values, parts);
            return;
        }
        var choice = $"\"{values.Column.Name}={string.Join(',', labels)}\"";
        if (Math.Abs(stated - parts) > TotalsAgree * stated)
        {
            throw new InputException(
                table.Where,
                $"the column {values.Name} ({values.Listed}) has a total of {stated:#,0.#}, "
                    + $"but its other rows add up to {parts:#,0.#}",
                $"Take the total with {RidershipOption.Where.Given(choice)}, "
                    + $"the others with {RidershipOption.Skip.Given(choice)}, "
                    + $"or both with {RidershipOption.Sum.Given(values.Column.Name)}"
            );
        }
        totals.Add((values.Column, [.. labels]));
        context.Note($"Left out the rows with {Names.Some(labels)} in {values.Name}, which the others add up to.");
    }

    private void WarnOfUnnamedTotal(ColumnValues values, double all)
    {
        var (largest, passengers) = values.Passengers.MaxBy(value => value.Value);
        if (values.Passengers.Count < 3 || Math.Abs(2 * passengers - all) > 1e-6 * all || all == 0)
            return;
        if (!ValueWords.IsBreakdown(values.Column.Name, values.Filled))
            return;
        context.Warn(
            $"{table.Where}: '{largest}' in {values.Name} has as many passengers as all the rest. "
                + $"If it is their total, give {RidershipOption.Skip.Given($"\"{values.Column.Name}={largest}\"")}."
        );
    }

    private Fault AddedAcross(ColumnValues values, (int Earlier, int Later) lines)
    {
        var name = values.Column.Name;
        var cause =
            $"this row {(IsCounted ? "would be" : "is")} added to line {lines.Earlier}, "
            + $"from which it differs in {values.Name}: {values.Listed}";
        if (name == "")
            return new Fault(new(table.Where.File, lines.Later), cause, "Give that column a heading, or remove it");
        var example = values.Filled[0];
        return new Fault(
            new(table.Where.File, lines.Later),
            cause,
            $"Keep some with {RidershipOption.Where.Given($"\"{name}={example}\"")}, "
                + $"take their mean with {RidershipOption.Average.Given(name)}, "
                + $"or add them up with {RidershipOption.Sum.Given(name)}. If they are kinds of day, "
                + $"give {RidershipOption.Column.Given($"day={name}")} "
                + $"{RidershipOption.DayType.Given($"\"{example}=Mon-Fri\"")}; if periods, "
                + $"{RidershipOption.Column.Given($"time={name}")} "
                + $"{RidershipOption.Period.Given($"\"{example}=07:00-10:00\"")}"
        );
    }
}
