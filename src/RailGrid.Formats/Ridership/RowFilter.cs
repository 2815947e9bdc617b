using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Chooses a table's rows as <c>--where</c> and <c>--skip</c> say.</summary>
internal sealed class RowFilter(TableLayout layout, string[] where, string[] skip)
{
    private readonly Condition[] conditions =
    [
        .. where.Select(text => Condition.Parse(text, layout, keeps: true)),
        .. skip.Select(text => Condition.Parse(text, layout, keeps: false)),
    ];

    public IEnumerable<Column> Columns => conditions.Select(condition => condition.Column);

    /// <summary>The column that an option names, however the user spells it.</summary>
    public static Column? Find(string heading, TableLayout layout)
    {
        var index = Array.FindIndex(layout.Header, known => Names.Key(known) == Names.Key(heading));
        return index < 0 ? null : new Column(layout.Header[index], index);
    }

    public bool Keeps(TableCursor row)
    {
        foreach (var condition in conditions)
        {
            if (!condition.Keeps(row[condition.Column]))
                return false;
        }
        return true;
    }

    private sealed class Condition(Column column, HashSet<string> keys, bool keeps)
    {
        private const int MostRemembered = 10_000;
        private readonly Dictionary<string, bool> known = [];

        public Column Column => column;

        public static Condition Parse(string text, TableLayout layout, bool keeps)
        {
            var option = keeps ? RidershipOption.Where : RidershipOption.Skip;
            if (text.Split('=', 2) is not [var heading, var values])
                throw new InputException(option.At(text), "there is no '='", "Write HEADING=VALUE,VALUE");
            var column = Find(heading, layout)
                ?? throw new InputException(
                    new(layout.File, layout.HeaderLine),
                    $"there is no column '{heading}' for {option.Named}",
                    Spelling.Suggest(heading, layout.Header)
                );

            // A value may itself have a comma.
            return new Condition(column, [.. values.Split(',').Append(values).Select(Glossary.Key)], keeps);
        }

        public bool Keeps(ReadOnlySpan<char> cell)
        {
            if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var verdict))
                return verdict;
            var text = cell.ToString();
            verdict = keys.Contains(Glossary.Key(text)) == keeps;
            if (known.Count < MostRemembered)
                known[text] = verdict;
            return verdict;
        }
    }
}
