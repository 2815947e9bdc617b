using System.Runtime.InteropServices;
using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// A scenario as it is stored on a farm. Settings are not part of it, so the points of a sweep share the same blobs.
/// </summary>
internal static class ScenarioBlobs
{
    private const int Format = 1;

    private sealed record StoredNetwork(
        int Format,
        Station[] Stations,
        Pattern[] Patterns,
        Transfer[] Transfers,
        Dictionary<string, Table> Tables
    );

    public static byte[] PackNetwork(Scenario scenario)
    {
        var network = scenario.Network;

        // A default walk comes from the settings, which must leave no trace in the blob.
        var stations = Array.ConvertAll(network.Stations, station =>
            station.WalkIsDefault ? station with { Walk = 0 } : station
        );
        var stored = new StoredNetwork(Format, stations, network.Patterns, network.Transfers, new(scenario.Tables));
        return JsonSerializer.SerializeToUtf8Bytes(stored);
    }

    public static (Network Network, IReadOnlyDictionary<string, Table> Tables) UnpackNetwork(byte[] blob)
    {
        var stored = JsonSerializer.Deserialize<StoredNetwork>(blob)!;
        RequireFormat(stored.Format);
        return (new Network(stored.Stations, stored.Patterns, stored.Transfers), stored.Tables);
    }

    /// <summary>The format number, then 24 little-endian bytes a flow.</summary>
    public static byte[] PackDemand(Flow[] flows) =>
        [.. BitConverter.GetBytes(Format), .. MemoryMarshal.AsBytes(flows.AsSpan())];

    public static Flow[] UnpackDemand(byte[] blob)
    {
        RequireFormat(BitConverter.ToInt32(blob));
        return MemoryMarshal.Cast<byte, Flow>(blob.AsSpan(sizeof(int))).ToArray();
    }

    public static byte[] PackTimetable(Trip[] trips)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        writer.Write(trips.Length);
        foreach (var trip in trips)
        {
            writer.Write(trip.Name);
            writer.Write(trip.Line);
            writer.Write((byte)trip.Direction);
            writer.Write((byte)trip.Days);
            writer.Write(trip.Calls.Length);
            foreach (var call in trip.Calls)
            {
                writer.Write(call.Station);
                writer.Write(call.Arrival);
                writer.Write(call.Departure);
                writer.Write(call.Stops);
            }
        }
        return bytes.ToArray();
    }

    public static Trip[] UnpackTimetable(byte[] blob)
    {
        using var reader = new BinaryReader(new MemoryStream(blob));
        RequireFormat(reader.ReadInt32());
        var trips = new Trip[reader.ReadInt32()];
        foreach (ref var trip in trips.AsSpan())
        {
            var name = reader.ReadString();
            var line = reader.ReadString();
            var direction = reader.ReadByte();
            var days = (Days)reader.ReadByte();
            var calls = new Call[reader.ReadInt32()];
            foreach (ref var call in calls.AsSpan())
                call = new Call(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
            trip = new Trip(name, line, direction, calls, days);
        }
        return trips;
    }

    /// <summary>The length of the trips' blob, that blob, and the same of the empty runs.</summary>
    public static byte[] PackWorking(WorkingTimetable timetable)
    {
        var trips = PackTimetable(timetable.Trips);
        return [.. BitConverter.GetBytes(trips.Length), .. trips, .. PackTimetable(timetable.EmptyRuns)];
    }

    public static WorkingTimetable UnpackWorking(byte[] blob)
    {
        var end = sizeof(int) + BitConverter.ToInt32(blob);
        return new(UnpackTimetable(blob[sizeof(int)..end]), UnpackTimetable(blob[end..]));
    }

    private static void RequireFormat(int format)
    {
        if (format > Format)
        {
            throw new InvalidDataException(
                $"a stored scenario has format {format}, and this RailGrid reads up to {Format}"
            );
        }
    }
}
