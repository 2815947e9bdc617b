using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Reports;

/// <summary>
/// Writes plans for <c>Page/core/data.js</c>. A sheet that needs no packing goes as it is, so a new planner's files
/// reach the page unaided.
/// </summary>
internal sealed class PlanPacker(Network network)
{
    /// <summary>Large, and in no view.</summary>
    private static readonly string[] Unshown =
    [
        "splits.csv",
        WinnersAndLosers.PairsFile,
        HourlyTrains.Shape.File,
        "events.csv",
        Workload.Shape.File,
        CrewSheets.Duties.File,
    ];

    public Network Network => network;

    public TripShapes Shapes { get; } = new();

    public void Write(Utf8JsonWriter json, Plan plan)
    {
        var trips = plan.Timetable;
        var shapes = new int[trips.Count];
        var gaps = new int[trips.Count];
        var days = new int[trips.Count];

        // The usual name of a trip is left out, since the page can make it.
        json.WriteStartArray("names");
        var previous = 0;
        for (var n = 0; n < trips.Count; n++)
        {
            var trip = trips[n];
            var departure = trip.Calls[0].Departure;
            shapes[n] = Shapes.Of(trip);
            gaps[n] = departure - previous;
            days[n] = (int)trip.Days;
            previous = departure;
            var usualName = string.Concat(trip.Line, trip.Direction == 0 ? "-0-" : "-1-", Clock.Format(departure));
            json.WriteStringValue(trip.Name == usualName ? null : trip.Name);
        }
        json.WriteEndArray();
        json.WriteNumbers("shapes", shapes);
        json.WriteNumbers("gaps", gaps);
        json.WriteNumbers("days", days);

        var plain = new List<Sheet>();
        foreach (var sheet in plan.Sheets.Where(sheet => !Unshown.Contains(sheet.File)))
        {
            if (!PackedLoads.TryWrite(json, sheet, trips, shapes) && !TryWriteDuties(json, sheet, trips))
                plain.Add(sheet);
        }
        json.WriteObjects("sheets", plain, sheet => WriteSheet(json, sheet));
    }

    /// <summary>Each trip's trainset, in the order of the trips.</summary>
    private static bool TryWriteDuties(Utf8JsonWriter json, Sheet sheet, IReadOnlyList<Trip> trips)
    {
        if (sheet is not { File: "circulation.csv", Header: ["trainset", "trip"] })
            return false;
        var sets = new Dictionary<string, int>();
        foreach (var row in sheet.Rows)
        {
            if (row is not [int set and > 0, string trip] || !sets.TryAdd(trip, set))
                return false;
        }
        json.WriteNumbers("trainsets", [.. trips.Select(trip => sets.GetValueOrDefault(trip.Name))]);
        return true;
    }

    private static void WriteSheet(Utf8JsonWriter json, Sheet sheet)
    {
        json.WriteString("file", sheet.File);
        json.WriteStartArray("rows");
        foreach (var row in sheet.Rows.Prepend([.. sheet.Header]))
        {
            json.WriteStartArray();
            foreach (var cell in row)
                json.WriteCell(cell);
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }
}
