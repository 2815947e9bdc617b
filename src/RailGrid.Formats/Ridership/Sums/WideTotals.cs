using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Warns if the columns that were read from a wide table may not hold all of its passengers.</summary>
/// <param name="unexplained">The columns whose headings say nothing that is known.</param>
internal sealed class WideTotals(
    TableCursor row,
    TableColumns table,
    IEnumerable<Column> unexplained,
    RidershipContext context
)
{
    /// <summary>A total of several days or of both ways is no check on any one.</summary>
    private readonly Column? total = table.Counts.TrueForAll(count => count.Occasion is { HasDay: false, Gate: null })
        ? table.Summaries.Where(column => ValueWords.IsTotal(column.Name)).Cast<Column?>().FirstOrDefault()
        : null;
    private double stated;
    private double summed;

    public void Look()
    {
        if (total is not { } column || CountCells.Roughly(row[column]) is not { } ofRow)
            return;
        stated += ofRow;
        summed += table.Counts.Sum(count => CountCells.Roughly(row[count.Column]) ?? 0);
    }

    public void Report()
    {
        if (table.Summaries.Count > 0)
        {
            var names = table.Summaries.Select(column => $"'{column.Name}'");
            context.Note($"Left out the columns that sum others: {Names.Some(names)}.");
        }
        if (Math.Abs(summed - stated) > OtherColumns.TotalsAgree * stated)
            context.Warn($"{table.Where}: the columns add up to {summed:N0}, but their totals to {stated:N0}.");

        var firstCount = table.Counts.Min(count => count.Column.Index);
        var doubtful = unexplained
            .Where(column => column.Index >= firstCount - 1 && CountCells.Holds(table.First[column.Index]))
            .Where(column => column.Index > firstCount || column.Name.Any(char.IsAsciiDigit))
            .Except(table.Roles.Values)
            .ToList();
        if (doubtful.Count == 0)
            return;
        context.Warn(
            $"{table.Where}: the numbers under "
                + $"{Names.Some(doubtful.Select(column => $"'{column.Name}'"))} are left out. "
                + $"If they are passengers, say when, "
                + $"as in {RidershipOption.Period.Given($"\"{doubtful[0].Name}=05:00-06:00\"")} "
                + $"or {RidershipOption.DayType.Given($"\"{doubtful[0].Name}=Sun\"")}."
        );
    }
}
