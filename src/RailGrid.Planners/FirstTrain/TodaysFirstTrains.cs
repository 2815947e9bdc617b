using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>How one pattern starts its day today, and the window in which its first train may leave.</summary>
internal sealed record Opening(Pattern Pattern, int Departure, int Headway, int Earliest, int Latest);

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
        var openings = scenario.Tables.TryGetValue(PlannerTables.FirstTrains.File, out var table)
            ? Read(table, scenario.Network)
            : Derive(scenario, notes);
        if (openings.Count == 0)
        {
            throw new InputException(
                new(PlannerTables.FirstTrains.File),
                "today's first trains are not known",
                $"Add this file with the columns {string.Join(",", PlannerTables.FirstTrains.Required)}, or a timetable.csv whose trips run on the lines of lines.csv"
            );
        }
        if (
            scenario
                .Network.Patterns.Except(openings.Select(opening => opening.Pattern))
                .Select(pattern => $"{pattern.Line}/{pattern.Direction}")
                .ToList()
            is [_, ..] idle
        )
        {
            notes.Add(
                $"These lines have no first train at the start of service, and are left out: {string.Join(", ", idle)}."
            );
        }
        return [.. openings.OrderBy(opening => Array.IndexOf(scenario.Network.Patterns, opening.Pattern))];
    }

    private static List<Opening> Read(Table table, Network network)
    {
        using var row = table.Open();
        Column line = row.Column("line");
        Column direction = row.Column("direction");
        Column departure = row.Column("departure");
        Column headway = row.Column("headway_s");
        Column earliest = row.Column("earliest");
        Column latest = row.Column("latest");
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
        var trips = scenario.Today().ToLookup(trip => (trip.Line, trip.Direction));
        var window = scenario.Get(FirstTrainSettings.Window);
        var openings = new List<Opening>();
        foreach (var pattern in scenario.Network.Patterns)
        {
            // Trains that start from a depot along the line do not open it, unless there are no others.
            var own = trips[(pattern.Line, pattern.Direction)].ToList();
            var whole = own.FindAll(trip => trip.Calls[0].Station == pattern.Calls[0].Station);
            int[] times =
            [
                .. (whole.Count > 0 ? whole : own)
                    .Select(pattern.DepartureOf)
                    .OfType<int>()
                    .Where(time => time >= 0)
                    .Distinct()
                    .Order()
                    .Take(TrainsForHeadway),
            ];
            if (times.Length == 0)
                continue;
            int[] gaps = [.. times.Zip(times.Skip(1), (a, b) => b - a).Order()];
            var headway = gaps.Length > 0 ? gaps[(gaps.Length - 1) / 2] : scenario.Get(FirstTrainSettings.MaxHeadway);
            openings.Add(new Opening(pattern, times[0], headway, Math.Max(0, times[0] - window), times[0] + window));
        }
        if (openings.Count == 0)
            return openings;
        notes.Add(
            $"Today's first trains and headways come from timetable.csv, and each first train may move by {window} s."
        );
        var cutOff = openings.Min(opening => opening.Departure) + scenario.Get(FirstTrainSettings.StartsWithin);
        return openings.FindAll(opening => opening.Departure <= cutOff);
    }
}
