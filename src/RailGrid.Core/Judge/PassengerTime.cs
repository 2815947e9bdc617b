namespace RailGrid.Core;

/// <summary>Three ways to add up one day's passenger minutes.</summary>
/// <param name="Lost">The objective, as <see cref="PassengerRules"/> weighs it.</param>
/// <param name="Journey">Door to door and unweighted: waits, rides and walks.</param>
/// <param name="Waiting">At the start and at changes.</param>
internal readonly record struct PassengerTime(double Lost, double Journey, double Waiting)
{
    public const string JourneyColumn = "journey_min";
    public const string WaitingColumn = "wait_min";

    public static PassengerTime operator +(PassengerTime a, PassengerTime b) =>
        new(a.Lost + b.Lost, a.Journey + b.Journey, a.Waiting + b.Waiting);

    public static PassengerTime MeanOf(IReadOnlyList<PassengerTime> some) =>
        new(some.Average(own => own.Lost), some.Average(own => own.Journey), some.Average(own => own.Waiting));
}
