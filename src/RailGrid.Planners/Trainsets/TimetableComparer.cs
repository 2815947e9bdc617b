using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>Judges and checks two timetables on a scenario's demand.</summary>
internal static class TimetableComparer
{
    /// <summary>
    /// On the days that <c>[day]</c> would plan, or else on <c>period.day</c>. With neither, on the whole week if
    /// anything differs by day.
    /// </summary>
    /// <param name="days">In place of those.</param>
    public static Comparison Compare(Scenario scenario, GivenTimetable a, GivenTimetable b, Days? days = null)
    {
        var asked = days ?? DaysOf(scenario, [.. a.Trips, .. b.Trips]);
        bool Runs(GivenTimetable timetable, Days day) => timetable.Trips.Any(trip => trip.Days.Includes(day));
        if (new[] { a, b }.FirstOrDefault(timetable => !Runs(timetable, asked)) is { } idle)
        {
            throw new InputException(
                new(idle.Name),
                asked == Days.None ? "there are no trips" : $"no trip runs on {Week.NameOf(asked)}",
                $"Give another timetable, or choose another day with {ScenarioSettings.Day.Named}"
            );
        }

        Scenario[] each =
            asked == Days.None
                ? [scenario]
                : [.. asked.Split().Where(day => Runs(a, day) || Runs(b, day)).Select(scenario.OnDay)];
        var models = Array.ConvertAll(each, day => new PassengerModel(day));

        Contender Judge(GivenTimetable timetable)
        {
            var audits = Array.ConvertAll(each, day => new TimetableAudit(day, timetable.Trips, timetable.Duties));
            return new Contender(
                timetable.Name,
                [.. audits.Zip(models, (audit, model) => audit.Judged(model))],
                [.. audits.SelectMany(audit => audit.Violations()).DistinctBy(fault => fault.Description)]
            );
        }

        return new Comparison(each, Judge(a), Judge(b));
    }

    private static Days DaysOf(Scenario scenario, Trip[] trips)
    {
        var named = DayGroups.Of(scenario.Settings).DefaultIfEmpty(DayGroups.OfJob(scenario.Settings)).Combined();
        if (named != Days.None)
            return named;
        var isDated =
            scenario.Demand.IsDated
            || scenario.Operating.IsDated
            || trips.Concat(scenario.Timetable).Any(trip => trip.Days != Days.All);
        return isDated ? Days.All : Days.None;
    }
}
