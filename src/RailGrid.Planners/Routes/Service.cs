using System.Runtime.InteropServices;

namespace RailGrid.Planners.Routes;

/// <summary>
/// A line in one direction, leaving every <paramref name="Headway"/> seconds, with a train <paramref name="Offset"/>
/// seconds into the period.
/// </summary>
internal readonly record struct Service(int Pattern, int Headway, int Offset)
{
    /// <summary>A timetable's genes are its services in pattern order, three numbers each.</summary>
    public static int[] Encode(IEnumerable<Service> services)
    {
        Service[] inOrder = [.. services.OrderBy(service => service.Pattern)];
        return MemoryMarshal.Cast<Service, int>(inOrder.AsSpan()).ToArray();
    }

    /// <summary>The genes themselves, read as services with no copy.</summary>
    public static ReadOnlySpan<Service> View(int[] genes) => MemoryMarshal.Cast<int, Service>(genes.AsSpan());

    public static Service[] Decode(int[] genes) => View(genes).ToArray();
}
