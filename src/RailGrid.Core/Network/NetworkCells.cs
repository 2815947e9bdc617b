namespace RailGrid.Core;

/// <summary>Reads the cells of a table that refer to the network.</summary>
internal static class NetworkCells
{
    public static int Station(this TableCursor row, Column column, Network network)
    {
        if (network.TryFindStation(row.Filled(column), out var station))
            return station;
        var suggestion = Spelling.Suggest(row.Text(column), network.Stations.Select(known => known.Id));
        throw row.Invalid(column, "is not in stations.csv", $"{suggestion}; correct it, or add the station")
            .Coded(FaultCodes.UnknownStation);
    }

    public static int Direction(this TableCursor row, Column column) => row.Whole(column, 0, 1);

    public static Pattern Pattern(this TableCursor row, Column line, Column direction, Network network)
    {
        var way = row.Direction(direction);
        return network.Find(row.KnownLine(row.Text(line), line, network), way)
            ?? throw row.Invalid(
                line,
                $"has no direction {way} in lines.csv",
                "Correct the direction, or add it there"
            );
    }

    /// <param name="name">The cell, or one of the names that it lists.</param>
    public static string KnownLine(this TableCursor row, string name, Column column, Network network)
    {
        if (!network.Lines().Contains(name))
            throw row.Invalid(column, "is not in lines.csv", Spelling.Suggest(name, network.Lines()));
        return name;
    }
}
