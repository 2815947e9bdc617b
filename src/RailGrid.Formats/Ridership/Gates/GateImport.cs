using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns gate counts into journeys, and says what was assumed and what does not fit.</summary>
internal sealed class GateImport
{
    /// <summary>
    /// Above this many pairs times steps in all, flows are whole passengers, which leaves most of them out.
    /// </summary>
    private const long MostFineFlows = 1_500_000;
    private const double FineUnit = 0.1;

    /// <summary>Gates miss a few in a hundred. More is a sign of another day, or of other stations.</summary>
    private const double MostUnexplained = 0.1;
    private readonly RidershipContext context;
    private readonly List<GateDay> days;
    private readonly JourneyEstimate[] estimates;
    private readonly TodaysReach[] reaches;
    private readonly double unit;

    public GateImport(Ledger ledger, Tally? survey, Scenario scenario, RidershipContext context)
    {
        var network = scenario.Network;
        this.context = context;
        days = GateDay.Of(ledger.Entries, ledger.Exits, network.Stations.Length);
        var hasExits = ledger.Exits.Kept > 0;
        LeaveOutStranded(scenario);
        double[] sizes = [.. network.Stations.Select((_, station) => days.Sum(day => day.Entries[station].Sum()))];
        var gravity = new Gravity(scenario, sizes, survey);
        estimates = [.. days.AsParallel().AsOrdered().Select(day => new JourneyEstimate(day, gravity))];
        var flows = days.Sum(day => (long)day.Steps) * network.Stations.Length * network.Stations.Length;
        unit = flows > MostFineFlows ? 1 : FineUnit;

        Source = (hasExits ? "entries and exits" : Demand.EntriesAlone) + (survey is null ? "" : ", with a survey");
        var ride =
            days.Zip(estimates, (day, estimate) => GateDay.Total(day.Entries) * estimate.MeanRide).Sum() / sizes.Sum();
        context.Note(
            $"The journeys are estimated from {Source}, and ride {ride / Clock.Minute:0.0} minutes on average. "
                + "Results made on them will say so."
        );
        reaches = [.. days.Select(day => new TodaysReach(scenario, day.Days, gravity.Rides))];
        WarnOfStationsWithoutCounts(network);
        WarnOfStationsWithoutTrains(network);
        if (hasExits)
            CompareExits(ledger);
        else
            NoteSymmetry();
    }

    /// <summary>What the journeys are estimated from, in words.</summary>
    public string Source { get; }

    public IEnumerable<DayFlow> Flows => estimates.Zip(reaches).SelectMany(day => day.First.Flows(unit, day.Second));

    /// <summary>The stations that trains leave on some days. A line that has no timetable yet runs on all.</summary>
    private static HashSet<int> LeftOn(Days days, Scenario scenario)
    {
        static IEnumerable<int> Left(IEnumerable<Trip> trips) =>
            trips.SelectMany(trip => trip.Stops().SkipLast(1)).Select(call => call.Station);
        var ofLines = scenario
            .Network.Patterns.SelectMany(pattern => pattern.Calls.SkipLast(1))
            .Select(call => call.Station);
        var running = Array.FindAll(scenario.Timetable, trip => (trip.Days & days) != 0);
        return [.. running.Length == 0 ? ofLines : ofLines.Except(Left(scenario.Timetable)).Union(Left(running))];
    }

    /// <summary>Those who enter where no train leaves that day would have nowhere to go.</summary>
    private void LeaveOutStranded(Scenario scenario)
    {
        var stranded = new Dictionary<int, double>();
        foreach (var day in days)
        {
            var left = LeftOn(day.Days, scenario);
            foreach (
                var (station, entries) in day
                    .Entries.Index()
                    .Where(own => !left.Contains(own.Index) && own.Item.Sum() > 0)
            )
            {
                stranded[station] = stranded.GetValueOrDefault(station) + entries.Sum();
                Array.Clear(entries);
            }
        }
        days.RemoveAll(day => GateDay.Total(day.Entries) == 0);
        var names = Names.Some(stranded.Keys.Select(station => scenario.Network.Stations[station].Name));
        if (days.Count == 0)
        {
            throw new InputException(
                new(Pattern.File),
                $"all passengers enter at {names}, but no train leaves from there",
                "Add the line"
            );
        }

        if (stranded.Count > 0)
            context.Warn($"{stranded.Values.Sum():N0} entries are left out: on their day no train leaves {names}.");
    }

    private void WarnOfStationsWithoutCounts(Network network)
    {
        var called = network.Patterns.SelectMany(pattern => pattern.Calls).Select(call => call.Station).Distinct();
        void WarnOf(string what, Func<GateDay, double[][]?> countsOf)
        {
            var counts = days.Select(countsOf).OfType<double[][]>().ToList();
            var lacking = called.Where(station => counts.TrueForAll(day => day[station].Sum() == 0)).ToList();
            if (counts.Count > 0 && lacking.Count > 0)
            {
                context.Warn(
                    $"No {what} are counted at {Names.Some(lacking.Select(station => network.Stations[station].Name))}."
                );
            }
        }
        WarnOf("entries", day => day.Entries);
        WarnOf("exits", day => day.Exits);
    }

    private void WarnOfStationsWithoutTrains(Network network)
    {
        var unserved = (
            from own in days.Zip(reaches)
            from station in Enumerable.Range(0, network.Stations.Length)
            from step in Enumerable.Range(0, own.First.Steps)
            let start = own.First.Start + step * own.First.Step
            where
                own.First.Entries[station][step] > 0
                && own.Second.LacksTrains(station, new(start, start + own.First.Step))
            group own.First.Entries[station][step] by station into entries
            orderby entries.Sum() descending
            select (network.Stations[entries.Key].Name, Entries: entries.Sum())
        ).ToList();
        if (unserved.Count == 0)
            return;
        context.Warn(
            $"{unserved.Sum(station => station.Entries):N0} entries are left out: no train of today's timetable "
                + "leaves their station within an hour, though others run "
                + $"({Names.Some(unserved.Select(station => station.Name))}). "
                + "The feed may lack a line."
        );
    }

    private void NoteSymmetry()
    {
        context.Note("Each station is taken to have as many exits in a day as entries, at the other end of the day.");
        var longest = days.Max(day => day.Steps * day.Step);
        if (longest < Clock.Day / 2)
        {
            context.Warn(
                $"The entries cover only {longest / (double)Clock.Hour:0.#} hours, in which few passengers come back. "
                    + $"Give a whole day's, or {RidershipOption.Exits.Named}."
            );
        }
    }

    private void CompareExits(Ledger ledger)
    {
        if (!ledger.Entries.ByDate.Keys.ToHashSet().SetEquals(ledger.Exits.ByDate.Keys))
        {
            context.Warn(
                $"The entries and the exits are not of the same dates. "
                    + $"Choose some with {DateOption.From.Named} and {DateOption.To.Named}."
            );
        }
        var lacking = ledger.Entries.CountedDays & ~ledger.Exits.CountedDays;
        if (lacking != Days.None)
            context.Warn($"There are no exits for {Week.NameOf(lacking)}, so the entries are used alone there.");

        var both = days.Zip(estimates).Where(day => day.First.Exits is not null).ToList();
        if (both.Count == 0)
            return;
        var entries = both.Sum(day => GateDay.Total(day.First.Entries));
        var ratio = both.Sum(day => GateDay.Total(day.First.Exits!)) / entries;
        var misplaced = both.Sum(day => day.Second.Misplaced * GateDay.Total(day.First.Entries)) / entries;
        var fit =
            $"There are {100 * ratio:0.#}% as many exits as entries. Scaled to match, "
            + $"all but {100 * misplaced:0.0}% of them are met at their station and time.";
        if (Math.Abs(ratio - 1) > MostUnexplained || misplaced > MostUnexplained)
            context.Warn($"{fit} Check that both are of the same days and stations.");
        else
            context.Note(fit);
        if (
            both.TrueForAll(day =>
                day.First.MeanTime(day.First.Exits!) < day.First.MeanTime(day.First.Entries) - Clock.Minute
            )
        )
        {
            context.Warn("On average the exits come before the entries. Check that the two are not swapped.");
        }
    }
}
