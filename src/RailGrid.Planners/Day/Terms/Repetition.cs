using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The fast form of <see cref="ClockFaceRule"/>.</summary>
internal sealed class Repetition(DayRules rules, ClockFaceAim aim)
{
    /// <summary>By how much two trains of a course are taken to differ in their running, beside their holds.</summary>
    private const int FurthestDrift = 10 * Clock.Minute;

    /// <summary>By course, in order of departure.</summary>
    private readonly List<Train>[] trains = Array.ConvertAll(rules.TripCourses, _ => new List<Train>());
    private readonly List<(Train Train, bool IsAdded)> noticed = [];
    private readonly double stopsOfATrip = rules.Patterns.Average(pattern => pattern.Calls.Length - 1);
    private readonly TimeRange period = rules.Scenario.Period;
    private HourlyRepeats kept;
    private HourlyRepeats now;
    private double allowed;

    /// <summary>The factor on its faults.</summary>
    public double Weight { get; set; } = 1;

    public bool IsUnderItsLimit => Total().Faults > 0;

    /// <summary>The train that leaves on a course at a time, if one does.</summary>
    public Train? At(Course course, int departure)
    {
        var own = trains[course.Id];
        var place = From(own, departure);
        return place < own.Count && own[place].Departure == departure ? own[place] : null;
    }

    /// <summary>Whether any of its departures has none an hour later.</summary>
    public bool Breaks(Train train) => !train.Course.IsEmpty && AlikeAt(train, Clock.Hour) < Stops(train);

    public void Recount(List<Train> standing, List<Train> movable)
    {
        Array.ForEach(trains, own => own.Clear());
        now = default;
        foreach (var train in standing.Concat(movable))
            Notice(train, isAdded: true);

        Keep();

        // Parts are searched side by side, so each has its share of the room, or of the shortfall.
        var others = standing.Count(train => train.Given is not { IsFixed: true });
        allowed = Shortfall(kept) * others / Math.Max(1, others + movable.Count);
    }

    public void Notice(Train train, bool isAdded)
    {
        if (train.Course.IsEmpty || !period.Contains(train.Departure))
            return;
        var sign = isAdded ? 1 : -1;
        var repeating = AlikeAt(train, -Clock.Hour) + AlikeAt(train, Clock.Hour);
        now = new HourlyRepeats(now.Repeating + sign * repeating, now.Departures + sign * Stops(train));
        File(train, isAdded);
        noticed.Add((train, isAdded));
    }

    public Tally Total() => TallyOf(kept);

    /// <summary>What the present move changes.</summary>
    public Tally Try() => TallyOf(now) - TallyOf(kept);

    public void Keep()
    {
        kept = now;
        noticed.Clear();
    }

    public void Undo()
    {
        for (var at = noticed.Count - 1; at >= 0; at--)
            File(noticed[at].Train, !noticed[at].IsAdded);
        now = kept;
        noticed.Clear();
    }

    private static int Stops(Train train) => train.Course.StopCalls.Length - 1;

    private static int From(List<Train> own, int departure)
    {
        var low = 0;
        var high = own.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (own[middle].Departure < departure)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>Its departures that other trains make some seconds later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AlikeAt(Train train, int later)
    {
        var alike = 0;
        foreach (var (course, departures) in rules.Kin[train.Course.Id])
        {
            var others = trains[course.Id];
            if (others.Count == 0)
                continue;
            var (first, theirFirst) = departures[0];
            var expected = train[first] + later - (others[0][theirFirst] - others[0].Departure);
            var reach = FurthestDrift + course.MostHold;
            for (
                var at = From(others, expected - reach);
                at < others.Count && others[at].Departure <= expected + reach;
                at++
            )
            {
                foreach (var (own, theirs) in departures)
                    alike += others[at][theirs] - train[own] == later ? 1 : 0;
            }
        }
        return alike;
    }

    private void File(Train train, bool isAdded)
    {
        var own = trains[train.Course.Id];
        var place = From(own, train.Departure);
        if (isAdded)
            own.Insert(place, train);
        else
            own.RemoveAt(own.IndexOf(train, place));
    }

    private double Shortfall(HourlyRepeats repeats) =>
        Math.Max(aim.LeastShare * repeats.Departures, aim.Least) - repeats.Repeating;

    private Tally TallyOf(HourlyRepeats repeats)
    {
        var missing = Shortfall(repeats) - allowed;
        return new Tally
        {
            Breaks = (repeats.Departures - repeats.Repeating) / stopsOfATrip,
            Faults = missing > 1e-9 ? Weight * (Tally.LeastMiss + missing / stopsOfATrip) : 0,
        };
    }
}
