using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>A trip that is to be timed.</summary>
/// <param name="Scheduled">Its stops as they are today, or at even headways. They fix the order of trains.</param>
/// <param name="Calls">The same, after what is known of the train's position.</param>
/// <param name="Train">Its name in the state files.</param>
/// <param name="Ready">It cannot start before this.</param>
internal sealed record Working(Trip Scheduled, Call[] Calls, string Train, string Trainset, int Ready = 0)
{
    public int EndsAt => Calls[^1].Arrival;

    /// <summary>Its train runs through as its trainset's next trip, and so needs no turnaround.</summary>
    public bool GoesOn { get; init; }

    public int TurnaroundAfter(Scenario scenario) => GoesOn ? 0 : scenario.Get(ScenarioSettings.Turnaround);

    /// <summary>
    /// The trips of <see cref="Circulation.Fewest(IEnumerable{Trip}, int)"/>, duty by duty. Trainsets are numbered from
    /// 1.
    /// </summary>
    public static IEnumerable<Working> OnFewestTrainsets(IEnumerable<Trip> trips, Scenario scenario)
    {
        var trains = scenario.Network.Through.Join([.. trips]);
        var circulation = Circulation.Fewest(trains, scenario.Get(ScenarioSettings.Turnaround));
        foreach (var (index, duty) in circulation.Duties.Index())
        {
            foreach (var legs in duty.Select(train => train.EachLeg()))
            {
                foreach (var trip in legs)
                {
                    yield return new Working(trip, trip.Calls, Train: trip.Name, Trainset: $"{index + 1}")
                    {
                        GoesOn = !ReferenceEquals(trip, legs[^1]),
                    };
                }
            }
        }
    }
}
