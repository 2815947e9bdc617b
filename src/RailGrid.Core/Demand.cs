using System.Collections.Concurrent;

namespace RailGrid.Core;

/// <summary>Passengers who enter evenly over [<paramref name="Start"/>, <paramref name="End"/>).</summary>
internal readonly record struct Flow(int Origin, int Destination, int Start, int End, double Passengers)
{
    /// <summary>As a start or an end: that of the period.</summary>
    public const int Open = -1;
}

/// <summary>The flows of each day of the week, loaded when first asked for.</summary>
/// <param name="isDated">Some rows hold for certain days only.</param>
internal sealed class Demand(bool isDated, Func<Days, Flow[]> load)
{
    public const string File = "demand.csv";

    /// <summary>How the source of an estimate begins if no exits were counted.</summary>
    public const string EntriesAlone = "entries alone";

    /// <summary>Lies beside demand whose journeys were estimated, and says from what.</summary>
    public static readonly TableShape Estimate = new("demand_estimated.csv", ["estimated_from"], []);
    private readonly ConcurrentDictionary<Days, Lazy<Flow[]>> loaded = new();

    public bool IsDated => isDated;

    public static Demand EveryDay(Flow[] flows) => new(false, _ => flows);

    /// <summary>With every count multiplied.</summary>
    public Demand Scaled(double factor) =>
        new(isDated, day => Array.ConvertAll(On(day), flow => flow with { Passengers = flow.Passengers * factor }));

    public Demand Only(Predicate<Flow> isKept) => new(isDated, day => Array.FindAll(On(day), isKept));

    /// <summary>
    /// With the rows that name no times tied to a period, so that they keep to it under a longer one.
    /// </summary>
    public Demand Within(TimeRange period)
    {
        Flow Tied(Flow flow) =>
            flow with
            {
                Start = flow.Start == Flow.Open ? period.From : flow.Start,
                End = flow.End == Flow.Open ? period.To : flow.End,
            };
        return new(isDated, day => Array.ConvertAll(On(day), Tied));
    }

    /// <summary>The rows as the user gave them, whatever the period.</summary>
    public Flow[] On(Days day) =>
        loaded.GetOrAdd(day, key => new(() => load(key), LazyThreadSafetyMode.PublicationOnly)).Value;
}
