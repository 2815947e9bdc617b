namespace RailGrid.Core;

/// <summary>Trips with their empty runs, as a timetable travels with a scenario.</summary>
/// <param name="EmptyRuns">None if they are not known. Each has a line of its fleet.</param>
internal sealed record WorkingTimetable(Trip[] Trips, Trip[] EmptyRuns)
{
    public static WorkingTimetable Of(GivenTimetable given)
    {
        var runs = (given.Duties ?? []).SelectMany(duty => duty).Where(run => run.IsEmptyRun);
        return new(
            given.Trips,
            [.. runs.OrderBy(run => run.Origin.Departure).ThenBy(run => run.Name, StringComparer.Ordinal)]
        );
    }

    /// <summary>The scenario's day of it, as one day's plan has it: with no days, and no day in its names.</summary>
    public WorkingTimetable On(Scenario scenario)
    {
        var prefix = JoinedDays.TripName(scenario.Day, "");
        Trip Undated(Trip trip) =>
            trip with
            {
                Name = trip.Name.StartsWith(prefix, StringComparison.Ordinal) ? trip.Name[prefix.Length..] : trip.Name,
                Days = Days.All,
            };
        var runs =
            from run in EmptyRuns
            where run.Days.Includes(scenario.Day)
            group Undated(run) by scenario.Operating.Fleets.Of(run) into fleet
            let track = new FleetTrack(fleet.Key)
            from run in fleet
            select track.EmptyRun(run.Name, run.Calls);
        return new(Array.ConvertAll(scenario.Running(Trips, "the timetable that is named"), Undated), [.. runs]);
    }
}
