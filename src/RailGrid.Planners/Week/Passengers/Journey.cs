using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A trip from one stop to the next.</summary>
/// <param name="Run">Seconds at full speed.</param>
internal sealed record SeatedHop(Trip Trip, PlannedTrain Train, Call From, Call To, int Run, double Distance);

/// <summary>
/// A ride on one trip, over <see cref="Journeys.Hops"/> from <paramref name="Start"/> up to, and without,
/// <paramref name="End"/>.
/// </summary>
internal readonly record struct Ride(int Start, int End)
{
    public int LastHop => End - 1;

    public IEnumerable<int> Hops() => Enumerable.Range(Start, End - Start);
}

/// <summary>
/// A path with one change, or a direct one, whose second ride is empty and lies where the first ends.
/// </summary>
/// <param name="Period">In which it leaves.</param>
/// <param name="Lost">û in seconds, but for the period: dwells, the change and any detour.</param>
internal readonly record struct Journey(Ride FirstRide, Ride SecondRide, int Period, double Lost)
{
    public bool HasChange => SecondRide.End > SecondRide.Start;

    public IEnumerable<int> Hops() => FirstRide.Hops().Concat(SecondRide.Hops());

    /// <summary>The sum of some figure over its hops, given for each hop the sum over all those before it.</summary>
    public double Sum(ReadOnlySpan<double> before) =>
        before[FirstRide.End] - before[FirstRide.Start] + before[SecondRide.End] - before[SecondRide.Start];
}
