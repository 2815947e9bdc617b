using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The rows of an operator's records that play no part in a fit, by reason.</summary>
internal sealed class LeftOut
{
    private const int MostNamed = 3;

    private readonly SortedDictionary<string, Dictionary<string, int>> rowsOfTrips = new(StringComparer.Ordinal);

    /// <summary>Those of a zip or a workbook that have no stop times.</summary>
    public List<string> Tables { get; } = [];

    /// <param name="reason">It follows "12 rows".</param>
    public void Add(string reason, string trip, int rows = 1)
    {
        rowsOfTrips.TryAdd(reason, []);
        rowsOfTrips[reason][trip] = rowsOfTrips[reason].GetValueOrDefault(trip) + rows;
    }

    public IEnumerable<Phrase> Notes()
    {
        foreach (var (reason, trips) in rowsOfTrips)
        {
            var rows = trips.Values.Sum();
            var names = Names.Some(trips.Keys.Order(StringComparer.Ordinal), MostNamed);
            yield return $"Left out {rows:N0} row{(rows == 1 ? "" : "s")} {reason}: {names}.";
        }
        if (Tables.Count > 0)
            yield return $"Found no stop times in {Names.Some(Tables)}.";
    }
}
