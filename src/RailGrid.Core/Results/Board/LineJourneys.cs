namespace RailGrid.Core;

/// <summary>A line's own passengers in one hour: those who start and end at its stations.</summary>
/// <param name="Trains">Of any line, over its average section in one direction.</param>
internal sealed record LineHour(string Line, int Hour, JourneyChange Change, double Trains, double TodaysTrains);

/// <summary>Adds journeys up by line. A short turn's are those of the line that it is a part of.</summary>
internal sealed class LineJourneys(Network network, IReadOnlyList<Trip> today, IReadOnlyList<Trip> plan)
{
    private readonly Dictionary<(Section, int Hour), int> todays = Count(network, today);
    private readonly Dictionary<(Section, int Hour), int> planned = Count(network, plan);

    public LineHour[] Of(JourneyChanges changes)
    {
        var lines = network
            .Patterns.GroupBy(pattern => pattern.Line)
            .Select(ways => (Ways: ways, Stations: ways.SelectMany(way => way.Stations()).ToHashSet()))
            .ToList();
        return
        [
            .. from line in lines
            where !lines.Exists(other => other.Stations.IsProperSupersetOf(line.Stations))
            let sections = line
                .Ways.SelectMany(way => network.Track.PassagesOf(way.TripAt(0)), (_, own) => own.Section)
                .ToList()
            from hour in line
                .Stations.SelectMany(changes.From)
                .Where(own => line.Stations.Contains(own.Destination))
                .AggregateBy(own => own.Hour, default(JourneyChange), (sum, own) => sum + own.Change)
                .OrderBy(hour => hour.Key)
            select new LineHour(
                line.Ways.Key,
                hour.Key,
                hour.Value,
                sections.Average(section => planned.GetValueOrDefault((section, hour.Key))),
                sections.Average(section => todays.GetValueOrDefault((section, hour.Key)))
            ),
        ];
    }

    private static Dictionary<(Section, int), int> Count(Network network, IEnumerable<Trip> trips) =>
        trips
            .SelectMany(network.Track.PassagesOf)
            .CountBy(own => (own.Section, own.Enters / Clock.Hour))
            .ToDictionary();
}
