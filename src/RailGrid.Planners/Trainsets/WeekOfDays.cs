using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>Every trainset's duty on each day of a week that closes.</summary>
/// <param name="Overnight">By station, in order: the trainsets that spend every night there.</param>
/// <param name="Faults">Whatever keeps it from being run as it is.</param>
internal sealed record WeekCirculation(
    List<NumberedDuty> Duties,
    SortedDictionary<int, int> Overnight,
    double EmptyMinutes,
    string[] Faults
)
{
    public int Trainsets => Overnight.Values.Sum();
}

/// <summary>
/// Gives the plans of several days one stock of trainsets. Each place has the same sets every night, so any day can
/// follow any other. A quieter day leaves some idle, and may need other empty runs than it would on its own.
/// </summary>
internal sealed class WeekOfDays(IReadOnlyList<(Scenario Day, Trip[] Trips)> days)
{
    /// <summary>A day that needs more than the stock adds to it, and the others are then planned again.</summary>
    private const int MostRounds = 4;
    private readonly Network network = days[0].Day.Network;

    /// <summary>What an empty run keeps from other trains.</summary>
    public Headways Headways { get; init; } = Headways.Safety(days[0].Day);

    /// <summary>What all trains are held to.</summary>
    public TimetableChecker Track { get; init; } = TimetableChecker.OfTrack(days[0].Day);

    /// <summary>A trip has one name on all its days. Otherwise each day's get a prefix.</summary>
    public bool KeepsTripNames { get; init; }

    public JoinedDays Join()
    {
        var scenario = days[0].Day;
        var through = ThroughSheet.Of(
            network,
            days.Select(day => Array.ConvertAll(day.Trips, trip => Dated(trip, day.Day.Day)))
        );
        if (scenario.Operating.Stabling is null)
        {
            return new JoinedDays(
                [.. PlatformSheet.OfWeek(scenario, DayByDay()), .. through],
                null,
                [.. Conflicts([])]
            );
        }

        var week = Circulate();
        var overnight = week.Overnight.Select(place =>
            KeyValuePair.Create<string, JsonNode?>(network.Stations[place.Key].Id, place.Value)
        );
        var figures = new JsonObject
        {
            ["trainsets"] = week.Trainsets,
            ["empty_min"] = Math.Round(week.EmptyMinutes, 2),
            ["overnight"] = new JsonObject(overnight),
            ["faults"] = week.Faults.Length,
        };
        var summary =
            $"The days share {week.Trainsets} trainsets, each starting from where the day before left it, "
            + $"with {week.EmptyMinutes:N0} minutes of empty running in all.";
        return new JoinedDays(
            [
                DutySheets.Trips(week.Duties),
                DutySheets.EmptyRuns(network, week.Duties, isDated: true),
                .. PlatformSheet.OfWeek(scenario, week.Duties),
                .. through,
            ],
            figures,
            [summary, .. week.Faults]
        );
    }

    /// <summary>The days must have stabling.</summary>
    public WeekCirculation Circulate()
    {
        var circulations = new List<Circulation>();
        foreach (var (day, trips) in days)
        {
            // The days of a group have the very same trips.
            var twin = days.Take(circulations.Count).ToList().FindIndex(earlier => earlier.Trips == trips);
            var circulator = new Circulator(day) { Headways = Headways };
            circulations.Add(
                twin >= 0 ? circulations[twin] : circulator.OnTrack(trips, day.Get(DaySettings.MaxTrainsets))
            );
        }

        var stock = BusiestDays(circulations);
        for (var round = 0; round < MostRounds; round++)
        {
            circulations = [.. circulations.Select((own, index) => FromStock(index, own, stock))];
            var needed = circulations
                .SelectMany(Starting)
                .Concat(stock)
                .AggregateBy(place => place.Key, 0, (most, place) => Math.Max(most, place.Value))
                .ToDictionary();
            if (needed.Values.Sum() == stock.Values.Sum())
                break;
            stock = needed;
        }

        var duties = Numbered(circulations, stock);
        var emptyMinutes = days.Zip(circulations, (day, circulation) => new Bill(day.Day, circulation).EmptyMinutes)
            .Sum();
        string[] faults =
        [
            .. Misfits(circulations),
            .. Conflicts([.. duties.SelectMany(duty => duty.Runs).Where(run => run.IsEmptyRun)]),
        ];
        var overnight = stock.AggregateBy(place => place.Key.Station, 0, (sum, place) => sum + place.Value);
        return new WeekCirculation(duties, new(overnight.ToDictionary()), emptyMinutes, faults);
    }

    /// <summary>Without stabling, each day has the trainsets that it needs.</summary>
    private IEnumerable<NumberedDuty> DayByDay() =>
        from day in days
        from duty in Circulation.Fewest(day.Trips, network, day.Day.Operating.Fleets).Duties.Index()
        select new NumberedDuty(duty.Index + 1, [.. duty.Item.Select(trip => Dated(trip, day.Day.Day))]);

    /// <summary>As it stands in the week's timetable.</summary>
    private Trip Dated(Trip run, Days day) =>
        run with
        {
            Name = KeepsTripNames && !run.IsEmptyRun ? run.Name : JoinedDays.TripName(day, run.Name),
            Days = day,
        };

    /// <summary>Each day has a scenario of its own, so a fleet is known by its place in the list.</summary>
    private Place PlaceOf(int day, Trip run, Call call)
    {
        var fleets = days[day].Day.Operating.Fleets;
        return new Place(Array.IndexOf(fleets.All, fleets.Of(run)), call.Station);
    }

    private IEnumerable<KeyValuePair<Place, int>> Starting(Circulation circulation, int day) =>
        circulation.Duties.CountBy(duty => PlaceOf(day, duty[0], duty[0].Origin));

    /// <summary>Each fleet stands as it does on the day that needs most of it.</summary>
    private Dictionary<Place, int> BusiestDays(List<Circulation> circulations)
    {
        var ofFleets = circulations.SelectMany(
            (circulation, day) => Starting(circulation, day).GroupBy(place => place.Key.Fleet)
        );
        return ofFleets
            .GroupBy(day => day.Key)
            .SelectMany(fleet => fleet.MaxBy(day => day.Sum(place => place.Value))!)
            .ToDictionary();
    }

    /// <summary>A day keeps its own empty runs if they suit the stock.</summary>
    private Circulation FromStock(int index, Circulation own, Dictionary<Place, int> stock)
    {
        var (day, trips) = days[index];
        var byFleet = stock.GroupBy(place => day.Operating.Fleets.All[place.Key.Fleet]);
        var circulator = new Circulator(day)
        {
            Headways = Headways,
            Stock = byFleet.ToDictionary(
                fleet => fleet.Key,
                fleet => fleet.ToDictionary(place => place.Key.Station, place => place.Value)
            ),
        };
        var kept = circulator.With(trips, own.EmptyRuns);
        return kept.Owned == stock.Values.Sum() && Misfit(index, kept) is null ? kept : circulator.OnTrack(trips);
    }

    private Violation? Misfit(int index, Circulation circulation)
    {
        var (day, trips) = days[index];
        var operation = new Operation(network, trips, Recurrence.Once)
        {
            Circulation = circulation,
            EmptyRuns = [.. circulation.EmptyRuns],
        };
        var checker = Track.And(TimetableChecker.OfTrainsets(day)).And(new PlatformRule(day, countsNights: true));
        return checker.And(TimetableChecker.OfStabling(day)).Check(operation).FirstOrDefault();
    }

    private IEnumerable<string> Misfits(List<Circulation> circulations) =>
        from day in circulations.Index()
        let broken = Misfit(day.Index, day.Item)
        where broken is not null
        select $"The days cannot be run one after another as they are: on {days[day.Index].Day.Day}, "
            + $"{broken.Description}.";

    /// <summary>
    /// Days are planned apart, so in a service that never closes one day's last trains may meet the next day's first.
    /// </summary>
    private IEnumerable<string> Conflicts(Trip[] emptyRuns)
    {
        Trip[] trips = [.. days.SelectMany(day => day.Trips.Select(trip => Dated(trip, day.Day.Day)))];
        if (
            Track.Check(new Operation(network, trips, Recurrence.Weekly) { EmptyRuns = emptyRuns })
            is [var first, ..] all
        )
        {
            yield return "Where one day runs into the next, "
                + $"there are {all.Count:N0} conflicts to mend by hand, such as {first.Description}.";
        }
    }

    /// <summary>A duty takes the set that has stood longest at its place, so that idle days go round.</summary>
    private List<NumberedDuty> Numbered(List<Circulation> circulations, Dictionary<Place, int> stock)
    {
        var standing = new Dictionary<Place, Queue<int>>();
        var trainsets = 0;
        Queue<int> At(Place place)
        {
            standing.TryAdd(place, []);
            return standing[place];
        }

        foreach (var (place, count) in stock.OrderBy(place => (place.Key.Fleet, place.Key.Station)))
        {
            standing[place] = new Queue<int>(Enumerable.Range(trainsets + 1, count));
            trainsets += count;
        }

        var numbered = new List<NumberedDuty>();
        foreach (var (day, circulation) in circulations.Index())
        {
            var own = new List<NumberedDuty>();
            foreach (var duty in circulation.Duties)
            {
                // A day that does not fit has been named in the notes, and still gets a set for each duty.
                if (!At(PlaceOf(day, duty[0], duty[0].Origin)).TryDequeue(out var trainset))
                {
                    trainsets++;
                    trainset = trainsets;
                }
                own.Add(new NumberedDuty(trainset, [.. duty.Select(run => Dated(run, days[day].Day.Day))]));
            }
            foreach (var (trainset, runs) in own)
                At(PlaceOf(day, runs[^1], runs[^1].Destination)).Enqueue(trainset);
            numbered.AddRange(own.OrderBy(duty => duty.Trainset));
        }
        return numbered;
    }

    private readonly record struct Place(int Fleet, int Station);
}
