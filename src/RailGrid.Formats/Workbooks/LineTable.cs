using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The trips of one line and direction, laid over one list of stations and put in running order.</summary>
internal sealed class LineTable
{
    public LineTable(IReadOnlyCollection<Trip> trips)
    {
        Line = trips.FirstOrDefault(trip => !trip.IsEmptyRun)?.Line ?? "Empty runs";
        foreach (var trip in trips.OrderBy(trip => trip.IsEmptyRun).ThenByDescending(trip => trip.Calls.Length))
            RowsOf(trip);
        var columns = trips.Select(Column).ToList();

        // A short working stands where it would have if it had run all the way.
        var fromStart = new int[Stations.Count];
        for (var row = 1; row < Stations.Count; row++)
        {
            var runs = columns.Select(column => column.Calls[row]?.Departure - column.Calls[row - 1]?.Departure);
            fromStart[row] = fromStart[row - 1] + runs.OfType<int>().Median();
        }
        int Start(TrainColumn column) =>
            column.Trip.Calls[0].Departure - fromStart[Array.FindIndex(column.Calls, call => call is not null)];
        Trains = [.. columns.OrderBy(Start).ThenBy(column => column.Trip.Days)];
    }

    public string Line { get; }

    /// <summary>In running order. A loop has its terminus twice.</summary>
    public List<int> Stations { get; } = [];

    public List<TrainColumn> Trains { get; }

    /// <summary>One for each line and direction.</summary>
    public static List<LineTable> Of(IEnumerable<Trip> trips)
    {
        var lines = trips
            .GroupBy(trip => (trip.Line, trip.Direction))
            .OrderBy(line => line.Key.Line, StringComparer.Ordinal)
            .ThenBy(line => line.Key.Direction);
        return [.. lines.Select(own => new LineTable([.. own]))];
    }

    /// <summary>
    /// The same tables with each empty run in the first that has its stations, and more for those that none has.
    /// </summary>
    public static List<LineTable> With(List<LineTable> tables, IEnumerable<Trip> emptyRuns)
    {
        var all = tables.ConvertAll(table => (table.Stations, Trips: table.Trains.ConvertAll(train => train.Trip)));
        foreach (var run in emptyRuns.OrderByDescending(run => run.Calls.Length))
        {
            int[] way = [.. run.Calls.Select(call => call.Station)];
            if (all.Find(table => table.Stations.ToArray().AsSpan().IndexOf(way) >= 0).Trips is { } trips)
                trips.Add(run);
            else
                all.Add(([.. way], [run]));
        }

        return all.ConvertAll(table => new LineTable(table.Trips));
    }

    private TrainColumn Column(Trip trip)
    {
        var calls = new Call?[Stations.Count];
        foreach (var (row, call) in RowsOf(trip).Zip(trip.Calls))
            calls[row] = call;
        return new TrainColumn(trip, calls);
    }

    /// <summary>Adds a row for any call that the list lacks at that place.</summary>
    private List<int> RowsOf(Trip trip)
    {
        var rows = new List<int>();
        var next = 0;
        foreach (var call in trip.Calls)
        {
            var row = Stations.IndexOf(call.Station, next);
            if (row < 0)
            {
                row = next;
                Stations.Insert(row, call.Station);
            }
            rows.Add(row);
            next = row + 1;
        }
        return rows;
    }

    /// <param name="Calls">By row; null where it does not come.</param>
    internal sealed record TrainColumn(Trip Trip, Call?[] Calls);
}
