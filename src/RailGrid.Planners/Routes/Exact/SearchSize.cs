using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>How much there is to enumerate, as the <see cref="SizeEstimator"/> sees it.</summary>
/// <param name="Seconds">
/// On one core of a present-day server. A fixed model, not a measurement, so that every machine decides alike.
/// </param>
/// <param name="SecondsEach">To score one timetable.</param>
internal sealed record SearchSize(double RoutingPlans, double Timetables, double Seconds, double SecondsEach)
{
    public static readonly Phrase HowToShrink =
        $"To shrink it, raise {RoutesSettings.Step.Named}, "
        + $"narrow {RoutesSettings.MinHeadway.Named} and {RoutesSettings.MaxHeadway.Named}, lower "
        + $"{RoutesSettings.MaxRoutings.Named} or shorten the period";

    private const double MostSeconds = 600;

    /// <summary>A century. Even finding which headways fit together then takes hours.</summary>
    private const double HopelessSeconds = 100 * 365 * 86_400.0;

    public bool IsTooLarge => Seconds > MostSeconds;

    public bool IsHopeless => Seconds > HopelessSeconds;

    /// <param name="only">If given, the one routing plan to be searched.</param>
    public static SearchSize Estimate(RoutesProblem problem, int[]? only = null) =>
        new SizeEstimator(problem).Estimate(only);

    public string Describe() =>
        $"the search is too large to enumerate: about {Rough(RoutingPlans)} routing plans and {Rough(Timetables)} "
        + $"conflict-free timetables, some {Rough(Seconds / 60)} minutes on one core";

    /// <summary>To two figures.</summary>
    private static string Rough(double count) =>
        count < 1e9 ? double.Parse(count.ToString("G2")).ToString("N0") : count.ToString("0.0e0");
}
