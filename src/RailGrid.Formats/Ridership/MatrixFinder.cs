namespace RailGrid.Formats;

/// <summary>
/// Finds a matrix's header: the row whose cells come again down one column. That holds even if no station is known by
/// those names.
/// </summary>
internal static class MatrixFinder
{
    private const int RowsSeen = 250;
    private const int LabelsWithin = 4;

    public static Matrix? Find(RowReading reading, StationMatcher stations)
    {
        var rows = TableReader.FirstRows(reading, RowsSeen);
        Matrix? best = null;
        for (var at = 0; at < Math.Min(TableReader.HeaderWithin, rows.Count); at++)
        {
            var (line, header) = rows[at];
            var above = at > 0 ? rows[at - 1].Cells : [];
            var below = Below(rows.Skip(at + 1).Select(row => row.Cells).Where(IsWrittenOn));
            foreach (var column in LabelColumns(below))
            {
                var headings = header.Where((heading, index) => index != column && heading != "");
                var labels = rows.Skip(at + 1).Select(row => row.Cells.ElementAtOrDefault(column) ?? "");
                var score = Score([.. headings.Distinct()], [.. labels.Where(label => label != "")], stations);
                if (score > (best?.Score ?? 1))
                    best = new Matrix(reading, line, header, above, below, column, score);
            }
        }
        return best;
    }

    /// <summary>A row of units may lie between the header and the name of the rows.</summary>
    private static string[] Below(IEnumerable<string[]> rows)
    {
        var beforeCounts = rows.TakeWhile(row => !row.Any(cell => CountCells.Holds(cell)));
        return beforeCounts.FirstOrDefault(row => Matrix.NameExits(row.Take(LabelsWithin)) is not null)
            ?? rows.FirstOrDefault([]);
    }

    private static bool IsWrittenOn(string[] row) => row.Any(cell => cell.Any(char.IsLetterOrDigit));

    /// <summary>Labels are near the left, or else in a column of text.</summary>
    private static IEnumerable<int> LabelColumns(string[] firstRow)
    {
        var ofText = Enumerable.Range(0, firstRow.Length).Where(column => Matrix.IsText(firstRow[column]));
        return Enumerable.Range(0, LabelsWithin).Union(ofText.Take(LabelsWithin));
    }

    /// <summary>The stations on both axes; 0 if they are under half of the shorter one, or the labels repeat.</summary>
    private static int Score(List<string> headings, List<string> labels, StationMatcher stations)
    {
        var distinctLabels = labels.Distinct().ToList();
        var onBoth = headings.Select(Glossary.Key).Intersect(labels.Select(Glossary.Key)).Count();

        // One axis may have codes and the other names.
        if (headings.Count >= 3)
            onBoth = Math.Max(onBoth, Math.Min(headings.Count(stations.Knows), distinctLabels.Count(stations.Knows)));
        var fillsAnAxis = 2 * onBoth >= Math.Min(distinctLabels.Count, headings.Count);
        var labelsRepeat = labels.Take(onBoth).Distinct().Count() < onBoth;
        return fillsAnAxis && !labelsRepeat ? onBoth : 0;
    }
}
