using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>Holds any timetable to all of a scenario's rules, on its day or on each of the week.</summary>
/// <param name="duties">
/// Each trainset's runs over all days, if the timetable comes with them. Otherwise it gets the cheapest.
/// </param>
internal sealed class TimetableAudit(Scenario scenario, Trip[] timetable, IReadOnlyList<Trip[]>? duties)
{
    public List<Violation> Violations()
    {
        var emptyRuns = duties?.SelectMany(duty => duty).Where(run => run.IsEmptyRun) ?? [];
        var onTrack = new Operation(scenario.Network, timetable, Recurrence.Weekly)
        {
            Day = scenario.Day,
            EmptyRuns = [.. emptyRuns],
        };
        var violations = TimetableChecker.OfTrack(scenario).Check(onTrack);

        var isDated =
            scenario.Operating.IsDated || timetable.Concat(scenario.Timetable).Any(trip => trip.Days != Days.All);
        var needsDemand = LoadRule.LimitsOf(scenario).Count > 0 || scenario.Settings.Has(ScenarioSettings.MaxLoss);
        var differsByDay = isDated || (scenario.Demand.IsDated && needsDemand);
        if (scenario.Day != Days.None || !differsByDay)
            return [.. violations, .. OfDay(scenario), .. BetweenDays()];
        foreach (var day in Week.Each)
        {
            violations.AddRange(
                OfDay(scenario.OnDay(day))
                    .Select(violation => violation with { Description = $"{day}: {violation.Description}" })
            );
        }
        return [.. violations, .. BetweenDays()];
    }

    /// <summary>What is wrong with the duties that came with a week's timetable, whatever its service.</summary>
    public List<Violation> OfDutiesAlone()
    {
        IEnumerable<Violation> On(Days day)
        {
            var trips = Array.FindAll(timetable, trip => trip.Days.Includes(day));
            var circulation = Given(day, duties!);
            var operation = new Operation(scenario.Network, trips, Recurrence.Once)
            {
                Circulation = circulation,
                EmptyRuns = [.. circulation.EmptyRuns],
            };
            var violations = OfTrainsets(scenario).And(new PlatformRule(scenario, countsNights: true)).Check(operation);
            return violations.Select(violation => violation with { Description = $"{day}: {violation.Description}" });
        }

        return duties is null ? [] : [.. Week.Each.SelectMany(On), .. BetweenDays()];
    }

    /// <summary>The trips of the scenario's day, with their passengers and their price.</summary>
    public Judgement Judged(PassengerModel model)
    {
        var trips = Array.FindAll(timetable, trip => trip.Days.Includes(scenario.Day));
        return new Judgement(scenario, model, trips, timetable, Priced(trips));
    }

    /// <summary>The duties that came with the timetable, if they can be worked; or else the cheapest.</summary>
    public Circulation Priced(Trip[] trips)
    {
        if (duties is null)
            return new Circulator(scenario).Excused(trips);
        var given = Given(scenario.Day, duties);
        var operation = new Operation(scenario.Network, trips, Recurrence.Once) { Circulation = given };
        return OfTrainsets(scenario).Check(operation).Count == 0 ? given : new Circulator(scenario).Excused(trips);
    }

    /// <summary>The rules about trainsets alone.</summary>
    public static TimetableChecker OfTrainsets(Scenario scenario) =>
        new([.. TimetableChecker.OfTrainsets(scenario), .. TimetableChecker.OfStabling(scenario)]);

    /// <summary>A set with no duty on the day stands where its last one ended, or else where its next begins.</summary>
    private static Circulation Given(Days day, IReadOnlyList<Trip[]> duties)
    {
        var worked = new List<IReadOnlyList<Trip>>();
        var idle = new List<int>();
        foreach (var runs in duties)
        {
            var week = ByDay(runs);
            if (Array.FindAll(runs, run => run.Days.Includes(day)) is [_, ..] own)
            {
                worked.Add(own);
            }
            else
            {
                idle.Add(
                    week.FindLast(earlier => earlier.Day < day).Runs?[^1].Destination.Station
                        ?? week[0].Runs[0].Origin.Station
                );
            }
        }
        return new Circulation(worked) { Idle = idle };
    }

    private static List<(Days Day, Trip[] Runs)> ByDay(Trip[] runs) =>
        [
            .. Week
                .Each.Select(day => (day, Runs: Array.FindAll(runs, run => run.Days.Includes(day))))
                .Where(day => day.Runs.Length > 0),
        ];

    private List<Violation> OfDay(Scenario day)
    {
        var trips = Array.FindAll(timetable, trip => trip.Days.Includes(day.Day));
        if (trips.Length == 0)
            return [];
        var circulation = duties is null ? new Circulator(day).Excused(trips) : Given(day.Day, duties);
        var limitsLoss = LossRule.LimitOf(day) is not null && !trips.SequenceEqual(day.Today());
        var model = limitsLoss || LoadRule.LimitsOf(day).Count > 0 ? new PassengerModel(day) : null;
        var loading = model?.Load(trips);
        var todays = limitsLoss ? model!.Journeys(day.Today(), model.Load(day.Today())) : null;
        var operation = new Operation(day.Network, trips, Recurrence.Once)
        {
            Day = day.Day,
            Circulation = circulation,
            EmptyRuns = duties is null ? [] : [.. circulation.EmptyRuns],
            Loading = loading,
            Journeys = todays is null ? null : new(todays, model!.Journeys(trips, loading!, todays)),
        };
        return new TimetableChecker([.. TimetableChecker.OfTrainsets(day), .. TimetableChecker.OfWholeDay(day)]).Check(
            operation
        );
    }

    /// <summary>In a week, each trainset starts a day where its day before left it.</summary>
    private IEnumerable<Violation> BetweenDays()
    {
        var dated = duties?.Where(runs => runs.All(run => Week.Each.Contains(run.Days))) ?? [];
        foreach (var (earlier, later) in dated.Select(ByDay).SelectMany(week => week.Zip(week.Skip(1))))
        {
            var last = earlier.Runs[^1];
            var first = later.Runs[0];
            if (last.Destination.Station == first.Origin.Station)
                continue;
            var station = scenario.Network.Stations[last.Destination.Station].Name;
            yield return new Violation(
                $"{first.Name} cannot follow {last.Name}: its trainset was left at {station}",
                last.Name,
                first.Name
            )
            {
                Rule = "duty",
            };
        }
    }
}
