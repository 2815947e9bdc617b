using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>Reads today's first trains from <c>first_trains.csv</c>, or works them out from the timetable.</summary>
internal static class TodaysFirstTrains
{
    /// <summary>
    /// The headway is the median gap among this many early trains, since the very first gap is often odd.
    /// </summary>
    private const int TrainsForHeadway = 4;

    /// <summary>
    /// In the order of <c>lines.csv</c>. What is assumed or left out goes into <paramref name="notes"/>.
    /// </summary>
    public static Opening[] Of(Scenario scenario, List<string> notes)
    {
        var shape = PlannerTables.FirstTrains;
        var patterns = scenario.Network.Patterns;
        var openings = scenario.Tables.TryGetValue(shape.File, out var table)
            ? OfTheDay(scenario, Read(table, scenario.Network))
            : Derive(scenario, notes);
        if (openings.Count == 0)
        {
            throw new InputException(
                new(shape.File),
                "today's first trains are not known",
                $"Add this file with the columns {string.Join(",", shape.Required)}, "
                    + "or a timetable.csv whose trips run on the lines of lines.csv"
            );
        }

        var limits = scenario.Operating.LineLimits;
        var resting = scenario.Network.Lines().Where(line => !limits.Runs(line)).ToList();
        if (resting.Count > 0)
            notes.Add(LineLimits.NoteOnResting(resting));
        var idle = patterns
            .Except(openings.Select(opening => opening.Pattern))
            .Where(pattern => limits.Runs(pattern.Line))
            .ToList();
        if (idle.Count > 0)
        {
            var names = string.Join(", ", idle.Select(pattern => $"{pattern.Line}/{pattern.Direction}"));
            notes.Add($"These lines have no first train at the start of service, and are left out: {names}.");
        }
        return [.. openings.OrderBy(opening => Array.IndexOf(patterns, opening.Pattern))];
    }

    private static List<Opening> OfTheDay(Scenario scenario, List<Opening> openings)
    {
        var running = openings.FindAll(opening => scenario.Operating.LineLimits.Runs(opening.Pattern.Line));
        if (running.Count > 0 || openings.Count == 0)
            return running;
        throw new InputException(
            new(LineLimits.Shape.File),
            $"no line that has a first train runs on {Week.Format(scenario.Day)}",
            $"Add that day to the days of a line, or change {ScenarioSettings.Day.Named}"
        );
    }

    public static List<Opening> Read(Table table, Network network)
    {
        using var row = table.Open();
        var line = row.Column("line");
        var direction = row.Column("direction");
        var departure = row.Column("departure");
        var headway = row.Column("headway_s");
        var earliest = row.Column("earliest");
        var latest = row.Column("latest");
        var openings = new List<Opening>();
        row.ForEachRow(() =>
        {
            var opening = new Opening(
                row.Pattern(line, direction, network),
                row.Time(departure),
                row.Whole(headway, 1, Clock.Day),
                row.Time(earliest),
                row.Time(latest)
            );
            if (opening.Earliest > opening.Latest)
                throw row.Invalid(earliest, $"is after latest '{row[latest]}'", "Swap them, or correct one");
            if (openings.Exists(other => other.Pattern == opening.Pattern))
                throw row.Invalid(line, "already has a first train in this direction", "Keep one row");
            openings.Add(opening);
        });
        return openings;
    }

    private static List<Opening> Derive(Scenario scenario, List<string> notes)
    {
        var morning = new MorningTrips(scenario);
        if (morning.Note is { } note)
            notes.Add(note);
        var trips = morning.All.ToLookup(trip => (trip.Line, trip.Direction));
        var window = scenario.Get(FirstTrainSettings.Window);
        var openings = new List<Opening>();
        foreach (var pattern in scenario.Network.Patterns)
        {
            var times = EarlyDepartures(pattern, [.. trips[(pattern.Line, pattern.Direction)]]);
            if (times.Length == 0)
                continue;
            var headway = times.Length > 1 ? MedianGap(times) : scenario.Get(FirstTrainSettings.MaxHeadway);
            openings.Add(new Opening(pattern, times[0], headway, Math.Max(0, times[0] - window), times[0] + window));
        }
        openings = OfTheDay(scenario, openings);
        if (openings.Count == 0)
            return openings;
        notes.Add(
            $"Today's first trains and headways come from timetable.csv, and each first train may move by {window} s."
        );
        var cutOff = openings.Min(opening => opening.Departure) + scenario.Get(FirstTrainSettings.StartsWithin);
        return openings.FindAll(opening => opening.Departure <= cutOff);
    }

    private static int[] EarlyDepartures(Pattern pattern, List<Trip> trips)
    {
        // Trains that start from a depot along the line do not open it, unless there are no others.
        var fromTerminus = trips.FindAll(trip => trip.Calls[0].Station == pattern.Calls[0].Station);
        var openers = fromTerminus.Count > 0 ? fromTerminus : trips;
        var times = openers.Select(pattern.DepartureOf).OfType<int>().Where(time => time >= 0);
        return [.. times.Distinct().Order().Take(TrainsForHeadway)];
    }

    /// <summary>Of an even number of gaps, the shorter of the middle two.</summary>
    private static int MedianGap(int[] times)
    {
        int[] gaps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier).Order()];
        return gaps[(gaps.Length - 1) / 2];
    }
}
