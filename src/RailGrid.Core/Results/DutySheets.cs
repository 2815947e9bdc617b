namespace RailGrid.Core;

/// <summary>The trips and empty runs of one trainset, in order.</summary>
internal sealed record NumberedDuty(int Trainset, IReadOnlyList<Trip> Runs)
{
    /// <summary>One day of a week's.</summary>
    public static Circulation On(Days day, IEnumerable<NumberedDuty> week) =>
        new([
            .. week.Select(duty => duty.Runs.Where(run => run.Days.Includes(day)).ToList())
                .Where(runs => runs.Count > 0),
        ]);
}

/// <summary>The two files of a circulation.</summary>
internal static class DutySheets
{
    public static readonly TableShape TripsShape = new("circulation.csv", ["trainset", "trip"], ["days"]);
    public static readonly TableShape EmptyRunsShape = new(
        "empty_runs.csv",
        ["trainset", "trip", "station", "arrival", "departure"],
        ["days"]
    );

    /// <param name="isDated">A trip has one name on several days, so each row says which it is for.</param>
    public static Sheet Trips(IEnumerable<NumberedDuty> duties, bool isDated = false)
    {
        var header = isDated ? TripsShape.Header : TripsShape.Required;
        var rows =
            from duty in duties
            from trip in duty.Runs
            where !trip.IsEmptyRun
            select new object?[] { duty.Trainset, trip.Name, Week.Format(trip.Days) }[..header.Length];
        return new Sheet(TripsShape.File, header, rows);
    }

    public static Sheet EmptyRuns(Network network, IEnumerable<NumberedDuty> duties, bool isDated)
    {
        var header = isDated ? EmptyRunsShape.Header : EmptyRunsShape.Required;
        object?[] Row(int trainset, Trip run, Call call) =>
            [
                trainset,
                run.Name,
                network.Stations[call.Station].Id,
                Clock.Format(call.Arrival),
                Clock.Format(call.Departure),
                Week.Format(run.Days),
            ];
        var rows =
            from duty in duties
            from run in duty.Runs
            where run.IsEmptyRun
            from call in run.Calls
            select Row(duty.Trainset, run, call)[..header.Length];
        return new Sheet(EmptyRunsShape.File, header, rows);
    }
}
