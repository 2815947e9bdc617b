using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads and writes <c>timetable.csv</c>, the same for today's timetable and for a plan's.</summary>
internal static class TimetableFile
{
    public static readonly TableShape Shape = TimetableReader.Shape(Scenario.TimetableFile);

    public static Trip[] Read(TableCursor row, Network network) => new TimetableReader(row, network).Read();

    public static Sheet ToSheet(IReadOnlyList<Trip> trips, Network network, bool weekly = false)
    {
        weekly |= trips.Any(trip => trip.Days != Days.All || !Array.TrueForAll(trip.Calls, call => call.Stops));
        string[] header = weekly ? Shape.Header : Shape.Required;
        return new Sheet(Shape.File, header, Rows(trips, network, weekly));
    }

    private static IEnumerable<object?[]> Rows(IReadOnlyList<Trip> trips, Network network, bool weekly)
    {
        foreach (var trip in trips)
        {
            var days = Week.Format(trip.Days);
            foreach (var call in trip.Calls)
            {
                var station = network.Stations[call.Station].Id;
                var arrival = Clock.Format(call.Arrival);
                var departure = Clock.Format(call.Departure);
                object?[] cells = [trip.Name, trip.Line, trip.Direction, station, arrival, departure];
                yield return weekly ? [.. cells, days, call.Stops ? 1 : 0] : cells;
            }
        }
    }
}
