using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// An imported network as a scenario's <c>stations.csv</c>, <c>lines.csv</c> and <c>transfers.csv</c>.
/// </summary>
internal static class ImportedSheets
{
    /// <summary>
    /// Of <c>stations.csv</c>: the last column that every import fills, and the last that a line plan needs.
    /// </summary>
    private const string LastColumn = "lon";
    private const string LastLinePlanColumn = "overtaking";

    public static IEnumerable<Sheet> Of(Network network, bool hasLinePlan)
    {
        yield return Stations(network, hasLinePlan);
        var namesTracks = network.Patterns.Any(pattern => pattern.Tracks is not null);
        var header = namesTracks ? NetworkReader.Lines.Header : NetworkReader.Lines.Header[..^1];
        yield return new Sheet(Pattern.File, header, LineRows(network).Select(cells => cells[..header.Length]));
        if (network.Transfers.Length > 0)
            yield return Transfers(network);
    }

    private static Sheet Stations(Network network, bool hasLinePlan)
    {
        var termini = new HashSet<int>();
        foreach (var pattern in network.Patterns)
            termini.UnionWith([pattern.Calls[0].Station, pattern.Calls[^1].Station]);
        var columns = NetworkReader.Stations.Header;
        var header = columns[..(Array.IndexOf(columns, hasLinePlan ? LastLinePlanColumn : LastColumn) + 1)];

        object?[] Row(Station station, int index)
        {
            object?[] cells =
            [
                station.Id,
                station.Name,
                termini.Contains(index) ? 1 : 0,
                station.WalkIsDefault ? null : station.Walk,
                station.Latitude,
                station.Longitude,
                station.MinDwell,
                station.MaxDwell,
                station.Overtaking ? 1 : 0,
            ];
            return cells[..header.Length];
        }
        return new Sheet(NetworkReader.Stations.File, header, network.Stations.Select(Row));
    }

    private static IEnumerable<object?[]> LineRows(Network network)
    {
        foreach (var pattern in network.Patterns)
        {
            foreach (var (index, call) in pattern.Calls.Index())
            {
                var station = network.Stations[call.Station].Id;
                var run = index == 0 ? 0 : pattern.RunningTimeFrom(index - 1);
                var dwell = call.Departure - call.Arrival;
                yield return
                [
                    pattern.Line,
                    pattern.Direction,
                    station,
                    run,
                    dwell,
                    pattern.Km?[index],
                    pattern.Tracks?[index],
                ];
            }
        }
    }

    private static Sheet Transfers(Network network)
    {
        var all = NetworkReader.Transfers.Header;
        var header = network.Transfers.Any(transfer => transfer.Walk == Transfer.Forbidden) ? all : all[..^1];
        object?[] Row(Transfer transfer)
        {
            var isAllowed = transfer.Walk != Transfer.Forbidden;
            object?[] cells =
            [
                network.Stations[transfer.Station].Id,
                transfer.FromLine,
                transfer.ToLine,
                isAllowed ? transfer.Walk : null,
                isAllowed ? 1 : 0,
            ];
            return cells[..header.Length];
        }
        return new Sheet(NetworkReader.Transfers.File, header, network.Transfers.Select(Row));
    }
}
