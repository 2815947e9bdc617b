namespace RailGrid.Planners.ClockFace;

/// <summary>How passengers come by their first train. One a thread.</summary>
internal interface IBoarding
{
    /// <summary>The time of all journeys, once the router has been given the same times.</summary>
    double TravelTime(Router router, int[] times);

    /// <summary>Follows them all, as they travelled in the last <see cref="TravelTime"/>.</summary>
    void Weigh(Router router, Tracer tracer, Weights weights);
}
