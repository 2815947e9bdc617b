using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads the column that says whether a row is an entry or an exit, among rows of other things.</summary>
internal sealed class TapCodes(TableCursor row, Column column, RowFilter filter, RidershipContext context)
{
    private readonly Dictionary<string, Gate?> known = [];
    private readonly OrderedDictionary<string, int> leftOut = [];
    private InputException? unknown;

    /// <summary>Null for a bus's row, or for a code that is not among those that the user gave.</summary>
    public Gate? Read()
    {
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[column], out var gate))
        {
            var code = row[column].ToString();
            gate = context.Glossary.GateOf(code);
            var isOther = context.Glossary.HasTapCodes || ValueWords.IsBus(code) || ValueWords.IsTotal(code);
            if (gate is null && !isOther)
            {
                unknown ??= Unknown();
                throw unknown;
            }
            known[code] = gate;
        }
        if (gate is null)
        {
            var code = row[column].ToString();
            leftOut[code] = leftOut.GetValueOrDefault(code) + 1;
        }
        return gate;
    }

    public void Report()
    {
        if (leftOut.Count == 0)
            return;
        var codes = leftOut.Select(code => $"'{code.Key}' ({code.Value:N0})");
        context.Note($"Left out the rows that are neither entries nor exits by '{column.Name}': {Names.Some(codes)}.");
    }

    private InputException Unknown()
    {
        var values = ColumnValues.Of(row, [column], look => filter.Keeps(look) ? 1 : null);
        return row.Invalid(
            column,
            $"is neither an entry nor an exit; the column has {values.FirstOrDefault()?.Listed ?? "nothing"}",
            $"Name the codes with {RidershipOption.TapIn.Given("CODES")} and "
                + $"{RidershipOption.TapOut.Given("CODES")}, which leaves out the rows of any other"
        );
    }
}
