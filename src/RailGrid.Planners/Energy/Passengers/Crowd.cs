namespace RailGrid.Planners.Energy;

/// <summary>The passengers on one train.</summary>
/// <param name="Alighted">At its last stop. It counts towards the dwell of a train that still stands there.</param>
internal sealed record Riders(int Working, double[] ByDestination, double Alighted);

/// <summary>Passengers who are changing trains, and reach a platform evenly between two times.</summary>
internal sealed record Walkers(int Platform, double Start, double End, double[] ByDestination);

/// <summary>Where every passenger is at one moment: what one window hands to the next.</summary>
/// <param name="Waiting">By platform and destination.</param>
internal sealed record Crowd(double[][] Waiting, Riders[] Riding, Walkers[] Walking)
{
    public static Crowd Nobody(Railway railway)
    {
        var destinations = railway.Scenario.Network.Stations.Length;
        var emptyPlatforms = Array.ConvertAll(railway.Platforms, _ => new double[destinations]);
        return new Crowd(emptyPlatforms, [], []);
    }

    /// <summary>Copies passengers by destination into a simulation, and counts them.</summary>
    public static T Load<T>(double[] counts, T[] into)
        where T : struct, IReal<T>
    {
        var total = 0.0;
        for (var destination = 0; destination < counts.Length; destination++)
        {
            into[destination] = counts[destination];
            total += counts[destination];
        }
        return total;
    }

    /// <summary>Copies passengers by destination out of a simulation.</summary>
    public static double[] Values<T>(T[] counts)
        where T : struct, IReal<T> => Array.ConvertAll(counts, count => count.Value);

    public double Count() =>
        Waiting.Sum(queue => queue.Sum())
        + Riding.Sum(riders => riders.ByDestination.Sum())
        + Walking.Sum(walkers => walkers.ByDestination.Sum());
}
