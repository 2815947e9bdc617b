using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace RailGrid.Farm;

/// <summary>The farm's traces and metrics. They cost nothing until something listens.</summary>
internal static class Telemetry
{
    public const string Name = "RailGrid";
    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    public static readonly Counter<long> Evaluations = Meter.CreateCounter<long>(
        "railgrid.evaluations",
        "{plan}",
        "Plans scored"
    );
    public static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "railgrid.retries",
        "{unit}",
        "Units sent again after their silo was lost"
    );
    public static readonly Histogram<double> UnitSeconds = Meter.CreateHistogram<double>(
        "railgrid.unit.duration",
        "s",
        "A unit's time on a solver thread",
        advice: new()
        {
            HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300],
        }
    );
    public static readonly Gauge<double> Hypervolume = Meter.CreateGauge<double>(
        "railgrid.hypervolume",
        "1",
        "Of the front that a planner last merged"
    );
    public static readonly Gauge<int> Queue = Meter.CreateGauge<int>(
        "railgrid.queue",
        "{job}",
        "Jobs that are queued, or running"
    );

    /// <param name="parent">
    /// A W3C trace parent. A job stores its own, so it stays one trace across silos and restarts.
    /// </param>
    public static Activity? Span(string name, string? parent)
    {
        Activity.Current = null;
        return Source.StartActivity(name, ActivityKind.Internal, parent);
    }

    public static KeyValuePair<string, object?> Tag(string key, string value) => new(key, value);
}
