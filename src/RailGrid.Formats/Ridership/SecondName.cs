using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// A column that names each row's station once more. A file's codes may be another system's, and yet be the ids of
/// other stations in the feed.
/// </summary>
/// <param name="used">The column that the stations are taken from.</param>
internal sealed class SecondName(Column used, Column other, StationMatcher stations, Phrase fix)
{
    private readonly Dictionary<string, int?> named = [];

    public void RequireAgrees(TableCursor row)
    {
        if (!named.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[other], out var byName))
        {
            // A bare number beside a name may be anything, and the name is then the one that is used.
            var name = row[other].ToString();
            byName = Matrix.IsText(name) ? stations.Only(name) : null;
            named[name] = byName;
        }
        if (byName is null || stations.Find(row[used], row) is not (>= 0 and var byCode) || byCode == byName)
            return;
        throw new InputException(
            row.Where,
            $"the codes and the names contradict each other: '{row[used]}' is {stations.NameOf(byCode)} in the "
                + $"scenario, but this row calls it '{row[other]}'",
            fix
        );
    }
}
