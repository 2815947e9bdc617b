using System.Runtime.InteropServices;

namespace RailGrid.Planners.Routes;

/// <summary>A line in one direction, leaving every <paramref name="Headway"/> seconds, with a train <paramref name="Offset"/> seconds into the period.</summary>
internal readonly record struct Service(int Pattern, int Headway, int Offset)
{
    /// <summary>A timetable's genes are its services in pattern order, three numbers each.</summary>
    public static int[] Encode(IEnumerable<Service> services) =>
        MemoryMarshal.Cast<Service, int>(services.OrderBy(service => service.Pattern).ToArray().AsSpan()).ToArray();

    public static Service[] Decode(int[] genes) => MemoryMarshal.Cast<int, Service>(genes.AsSpan()).ToArray();
}

/// <summary>Evenly spaced departure times.</summary>
internal readonly record struct Departures(int First, int Headway, int Count)
{
    public int Last => First + (Count - 1) * Headway;

    public bool AnyWithin(int from, int to) =>
        Count > 0 && to >= First && from <= Last && (from <= First || (to - First) / Headway * Headway + First >= from);
}
