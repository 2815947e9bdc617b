using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One day's journeys, estimated from its gate counts.</summary>
internal sealed class JourneyEstimate
{
    private const int MostRounds = 30;
    private const int MostTrials = 4;

    /// <summary>The share of exits out of place at which more rounds change no load that matters.</summary>
    private const double Settled = 0.003;

    /// <summary>The mean ride is fitted to within this many seconds.</summary>
    private const double NearEnough = 15;

    /// <summary>
    /// Clocks that differ, or a long way to the platform, must not bend the reach by more than this factor.
    /// </summary>
    private const double MostBending = 3;
    private readonly GateDay day;
    private readonly Gravity gravity;
    private readonly Balancing balancing;

    public JourneyEstimate(GateDay counted, Gravity gravity)
    {
        day = WithExitsScaled(counted);
        this.gravity = gravity;
        var seconds = Array.ConvertAll(gravity.Rides, row => Array.ConvertAll(row, ride => ride + gravity.Allowance));
        balancing = new Balancing(day, seconds, day.Exits ?? ReturnTrips.Pull(day)) { Weights = [] };
        MeanRide = Balance(gravity.UsualReach);
        if (!gravity.HasSurvey && day is { Exits: { } exits, IsTimedWholeDay: true })
            FitReach(day.MeanTime(exits) - day.MeanTime(day.Entries) - gravity.Allowance);
    }

    /// <summary>The share of the exits that the journeys do not explain.</summary>
    public double Misplaced { get; private set; }

    /// <summary>In seconds.</summary>
    public double MeanRide { get; private set; }

    /// <summary>Those from each station and step add up to its entries, unless it has no trains then.</summary>
    /// <param name="unit">
    /// About the least flow that is written. Smaller ones are carried over until they make one.
    /// </param>
    public IEnumerable<DayFlow> Flows(double unit, TodaysReach reach)
    {
        var stations = Enumerable.Range(0, day.Entries.Length);
        foreach (var origin in stations)
        {
            var byDestination = stations.Select(destination => balancing.Journeys(origin, destination)).ToArray();
            var owed = new double[byDestination.Length];
            for (var step = 0; step < day.Steps; step++)
            {
                var start = day.Start + step * day.Step;
                var wanted = Array.ConvertAll(byDestination, journeys => journeys[step]);
                reach.KeepServed(wanted, origin, new TimeRange(start, start + day.Step));
                foreach (var (destination, passengers) in Rounded(wanted, owed, unit).Index())
                {
                    if (passengers > 0)
                    {
                        yield return new DayFlow(
                            day.Days,
                            new Flow(origin, destination, start, start + day.Step, passengers)
                        );
                    }
                }
            }
        }
    }

    /// <summary>Returns the mean ride.</summary>
    private double Balance(double reach)
    {
        balancing.Weights = gravity.Weights(reach);
        Misplaced = 1;
        for (var round = 0; round < MostRounds && Misplaced > Settled; round++)
            Misplaced = balancing.Round();
        balancing.Push();
        var rides = gravity.Rides.SelectMany(
            (row, origin) => row.Select((ride, destination) => ride * balancing.Journeys(origin, destination).Sum())
        );
        return rides.Sum() / GateDay.Total(day.Entries);
    }

    /// <summary>
    /// The average exit comes one average journey after the average entry, whoever goes where. So the counts show how
    /// far people ride, and the secant method finds the reach that gives that.
    /// </summary>
    private void FitReach(double wantedRide)
    {
        // Exits that come with the entries, or hours after, were not timed by the same clock.
        if (wantedRide < MeanRide / MostBending || wantedRide > MeanRide * MostBending)
            return;
        var usual = 1 / gravity.UsualReach;
        (double Decay, double Ride) earlier = (usual, MeanRide);
        var decay = usual * MeanRide / wantedRide;
        for (var trial = 0; trial < MostTrials && Math.Abs(MeanRide - wantedRide) > NearEnough; trial++)
        {
            decay = Math.Clamp(decay, usual / MostBending, usual * MostBending);
            if (decay == earlier.Decay)
                return;
            MeanRide = Balance(1 / decay);
            var slope = (MeanRide - earlier.Ride) / (decay - earlier.Decay);
            earlier = (decay, MeanRide);
            if (slope < 0)
                decay += (wantedRide - MeanRide) / slope;
        }
    }

    /// <summary>Every entry has an exit, whatever the gates missed.</summary>
    private static GateDay WithExitsScaled(GateDay day)
    {
        if (day.Exits is not { } exits)
            return day;
        var factor = GateDay.Total(day.Entries) / GateDay.Total(exits);
        return day with
        {
            Exits = Array.ConvertAll(exits, station => Array.ConvertAll(station, count => count * factor)),
        };
    }

    /// <summary>Whole units with the same sum. Those left over go to the destinations that are owed most.</summary>
    private static double[] Rounded(double[] wanted, double[] owed, double unit)
    {
        var given = new double[wanted.Length];
        var total = Math.Round(wanted.Sum(), 6);
        if (total == 0)
            return given;
        var units = Math.Max(1, Math.Round(total / unit));
        var size = total / units;
        var waiting = new PriorityQueue<int, (double, int)>();
        for (var destination = 0; destination < wanted.Length; destination++)
        {
            var whole = Math.Floor(wanted[destination] / size);
            given[destination] = whole * size;
            units -= whole;
            owed[destination] += wanted[destination] - given[destination];
            if (wanted[destination] > 0)
                waiting.Enqueue(destination, (-owed[destination], destination));
        }
        for (; units > 0 && waiting.TryDequeue(out var destination, out _); units--)
        {
            given[destination] += size;
            owed[destination] -= size;
        }
        return given;
    }
}
