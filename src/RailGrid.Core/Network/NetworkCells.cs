namespace RailGrid.Core;

/// <summary>Reads the cells of a table that refer to the network.</summary>
internal static class NetworkCells
{
    public static int Station(this TableCursor row, Column column, Network network) =>
        network.TryFindStation(row.Filled(column), out var station)
            ? station
            : throw row.Invalid(
                column,
                "is not in stations.csv",
                $"{Spelling.Suggest(row.Text(column), network.Stations.Select(known => known.Id))}; correct it, or add the station"
            );

    public static int Direction(this TableCursor row, Column column) => row.Whole(column, 0, 1);

    public static Pattern Pattern(this TableCursor row, Column line, Column direction, Network network) =>
        network.Find(row.Text(line), row.Direction(direction))
        ?? throw (
            network.Lines().Contains(row.Text(line))
                ? row.Invalid(
                    line,
                    $"has no direction {row.Direction(direction)} in lines.csv",
                    "Correct the direction, or add it there"
                )
                : row.Invalid(line, "is not in lines.csv", Spelling.Suggest(row.Text(line), network.Lines()))
        );
}
