namespace RailGrid.Core;

/// <summary>What a day's duties cost, each fleet at its own prices.</summary>
internal sealed class Bill
{
    private readonly Scenario scenario;
    private readonly Circulation circulation;
    private readonly Couplings couplings;

    public Bill(Scenario scenario, Circulation circulation)
    {
        this.scenario = scenario;
        this.circulation = circulation;
        var period = scenario.Period;
        var always = new TimeRange(int.MinValue, int.MaxValue);
        var fleets = scenario.Operating.Fleets;
        couplings = scenario.Network.Portions.CouplingsOf(circulation.Duties.SelectMany(duty => duty));
        foreach (var duties in circulation.Duties.GroupBy(duty => fleets.Of(duty[0])))
        {
            var runs = duties.SelectMany(duty => duty).ToLookup(run => run.IsEmptyRun);
            var carrying = runs[false].Sum(trip => SecondsInMotion(trip, trip.Stops(), period, couplings)) / 60.0;
            var empty = runs[true].Sum(run => SecondsInMotion(run, run.Calls, always, couplings)) / 60.0;
            TrainMinutes += carrying;
            EmptyMinutes += empty;
            RunningCost += duties.Key.PerTrainMinute * carrying;
            TrainsetCost += duties.Key.PerTrainset * duties.Count();
            Cost += duties.Key.PerTrainMinute * (carrying + empty) + duties.Key.PerTrainset * duties.Count();
        }
        Trainsets = circulation.Trainsets;
        if (circulation.Counted is not { } counted || counted >= Trainsets)
            return;
        Note =
            $"By this scenario's turnarounds today needs {Trainsets} trainsets, but it is run with {counted} "
            + $"({ScenarioSettings.TodaysTrainsets.InWords}), and is priced with those.";
        var absent = (Trainsets - counted) * circulation.Duties.Average(duty => fleets.Of(duty[0]).PerTrainset);
        TrainsetCost -= absent;
        Cost -= absent;
        Trainsets = counted;
    }

    /// <summary>Those that are paid for.</summary>
    public int Trainsets { get; }

    /// <summary>Why those are fewer than its duties. Null if they are not.</summary>
    public string? Note { get; }

    /// <summary>Minutes in motion with passengers, inside the period.</summary>
    public double TrainMinutes { get; }

    /// <summary>Minutes in motion without, whenever they are.</summary>
    public double EmptyMinutes { get; }

    /// <summary>The price of <see cref="TrainMinutes"/> alone.</summary>
    public double RunningCost { get; }

    public double TrainsetCost { get; }

    /// <summary>All running, and the trainsets.</summary>
    public double Cost { get; }

    /// <summary>Of one trip's running. Its trainset may be needed with it or without.</summary>
    public double CostOf(Trip trip) =>
        scenario.Operating.Fleets.Of(trip).PerTrainMinute
        * SecondsInMotion(trip, trip.Stops(), scenario.Period, couplings)
        / 60;

    /// <summary>Of all the running that is paid for. Null if the lines have no kilometres.</summary>
    public double? TrainKm() =>
        new Distance(scenario.Network).Of(circulation.Duties.SelectMany(duty => duty), scenario.Period, couplings);

    /// <summary>Coupled portions are paid for once.</summary>
    private static long SecondsInMotion(Trip run, Call[] calls, TimeRange paidFor, Couplings couplings)
    {
        long seconds = 0;
        for (var call = 1; call < calls.Length; call++)
        {
            if (!couplings.IsCarried(run, calls[call - 1].Departure, calls[call].Arrival))
                seconds += paidFor.SecondsOf(calls[call - 1].Departure, calls[call].Arrival);
        }
        return seconds;
    }
}
