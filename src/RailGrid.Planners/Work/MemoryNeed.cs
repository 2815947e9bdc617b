using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// About the least memory in which a search can run. It errs low, so that nothing is refused that would have fitted.
/// </summary>
/// <param name="Size">What makes the problem large, in words.</param>
/// <param name="Shared">Bytes, for the tables that all threads read.</param>
/// <param name="EachThread">Bytes.</param>
internal sealed record MemoryNeed(string Size, double Shared, double EachThread)
{
    public const string HowToShrink =
        "Shorten the period, plan fewer lines at a time, or use a machine with more memory";

    /// <summary>For a station and a destination: a few rows of the demand's table.</summary>
    private const double SharedForAPair = 24;

    /// <summary>The judge's queues, and the kernel's rows for the next few trains.</summary>
    private const double OwnForAPair = 120;

    /// <summary>The choices of the judge and of the kernel, each two bits.</summary>
    private const double OwnForAHopAndDestination = 0.5;

    /// <summary>A plan while it is judged, checked and written.</summary>
    private const double OwnForAHop = 400;

    /// <summary>What this process may use: the machine's, its container's, or the limit set on its heap.</summary>
    public static double Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Of a search whose timetables go through the kernel and the judge.</summary>
    /// <param name="hops">Of a usual one.</param>
    public static MemoryNeed OfTimetables(IReadOnlyList<Scenario> days, double hops)
    {
        var stations = days[0].Network.Stations.Length;
        var destinations = days.Max(day => day.Flows().Select(flow => flow.Destination).Distinct().Count());
        var pairs = (double)days.Count * stations * destinations;
        return new MemoryNeed(
            $"{stations:N0} stations, {destinations:N0} destinations and about {hops:N0} departures in a timetable",
            SharedForAPair * pairs,
            OwnForAPair * pairs + hops * (OwnForAHop + OwnForAHopAndDestination * destinations)
        );
    }

    public static string Gigabytes(double bytes) => $"{bytes / (1 << 30):N1} GB";

    /// <param name="available">Bytes.</param>
    public void Require(int threads, double available)
    {
        var fitting = Math.Floor((available - Shared) / EachThread);
        if (fitting >= threads)
            return;

        var onThreads = threads == 1 ? "" : $" on {threads} threads";
        throw new InputException(
            new Location(Settings.File),
            $"{Size} need at least {Gigabytes(Shared + threads * EachThread)} of memory{onThreads}, "
                + $"and there is {Gigabytes(available)}",
            fitting >= 1 ? $"Use --threads {fitting}, or a machine with more memory" : HowToShrink
        ).Coded(FaultCodes.TooLargeForMemory);
    }
}
