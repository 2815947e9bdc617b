using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Today's trips without those of the small hours, which many feeds list under the morning's date.</summary>
internal sealed class MorningTrips
{
    private const int UsualNightEnd = 3 * Clock.Hour;

    /// <summary>
    /// Until then, a train after which its line closes for <see cref="Closure"/> is a night train too.
    /// </summary>
    private const int LatestNightTrain = 4 * Clock.Hour;
    private const int Closure = Clock.Hour;

    public MorningTrips(Scenario scenario)
    {
        var today = scenario.Today();
        var given = scenario.Get(FirstTrainSettings.NightEnds);
        int NightEndOf(IEnumerable<Trip> line) => given ?? NightEnd([.. line.Select(StartOf).Order()]);

        var nightEnds = today.GroupBy(trip => trip.Line).ToDictionary(line => line.Key, NightEndOf);
        var morning = Array.FindAll(today, trip => StartOf(trip) >= nightEnds[trip.Line]);

        // A timetable of the small hours alone is meant to begin then.
        All = morning.Length > 0 ? morning : today;
        if (All.Length < today.Length)
        {
            Note =
                $"{today.Length - All.Length:N0} trips in the small hours are not taken for first trains. "
                + $"{FirstTrainSettings.NightEnds.InWords} changes this.";
        }
    }

    public Trip[] All { get; }

    /// <summary>Null if no trip was left out.</summary>
    public string? Note { get; }

    private static int StartOf(Trip trip) => trip.Origin.Departure;

    private static int NightEnd(int[] starts)
    {
        var closures = starts
            .Zip(starts.Skip(1))
            .Where(gap => gap.First < LatestNightTrain && gap.Second - gap.First > Closure);
        return closures.Select(gap => gap.Second).Append(UsualNightEnd).Max();
    }
}
