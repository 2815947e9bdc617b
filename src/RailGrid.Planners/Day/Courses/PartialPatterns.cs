using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The trips that a plan may have beyond its lines: those that start or end where one of today's does, or at a stabling
/// place. That is how a metro opens all along a line at once, and how its pull-outs carry passengers.
/// </summary>
internal sealed class PartialPatterns(Scenario[] days, IReadOnlyList<Pattern> lines, int mains)
{
    /// <summary>A line may pass many stabling places. Trips pull out of its roomiest few, and empty runs of any.</summary>
    private const int PullOutPlaces = 2;

    private readonly Scenario scenario = days[0];
    private readonly List<Pattern> found = [];

    /// <summary>None for a scenario with neither stabling nor a span to keep.</summary>
    public List<Pattern> Find()
    {
        var operating = scenario.Operating;
        if (operating.Stabling is null && operating.Span is null)
            return found;
        foreach (var alike in days.SelectMany(day => day.Today()).Distinct().GroupBy(KeyOf))
        {
            var byDuration = alike.OrderBy(trip => trip.Destination.Arrival - trip.Origin.Departure);
            AddLike(byDuration.ElementAt(alike.Count() / 2));
        }
        if (operating.Stabling is { } stabling)
            AddPullOuts(stabling);
        return found;
    }

    /// <summary>A pattern with a trip's own stops and times.</summary>
    public static Pattern Of(Trip trip)
    {
        var whole = new Pattern(trip.Line, trip.Direction, trip.Stops());
        return whole.Part(0, whole.Calls.Length - 1);
    }

    /// <summary>The same for trips of one line that make the same stops.</summary>
    public static (string Line, string Stops) KeyOf(Trip trip) =>
        (trip.Line, string.Join(' ', trip.Stops().Select(call => call.Station)));

    /// <summary>As a part of its own line, or else with its own stops. If that line is not planned, of any other.</summary>
    private void AddLike(Trip trip)
    {
        var own = Of(trip);
        var stations = own.Stations();
        var isPlanned = lines.Any(line => line.Line == trip.Line);
        var whole = lines.FirstOrDefault(line => (line.Line == trip.Line || !isPlanned) && line.IndexOf(stations) >= 0);
        if (whole is not null)
            Add(whole.Part(whole.IndexOf(stations), whole.IndexOf(stations) + stations.Length - 1));
        else if (isPlanned)
            Add(own);
    }

    private void AddPullOuts(Stabling stabling)
    {
        foreach (var line in lines.Take(mains))
        {
            var last = line.Calls.Length - 1;
            var places = Enumerable.Range(1, last - 1).Where(call => stabling.IsPlace(line.Calls[call].Station));
            var roomiest = places.OrderByDescending(call => stabling.RoomAt(line.Calls[call].Station));
            foreach (var call in roomiest.Take(PullOutPlaces))
            {
                Add(line.Part(call, last));
                Add(line.Part(0, call));
            }
        }
    }

    private void Add(Pattern pattern)
    {
        var siblings = found.Count(other => other.Line == pattern.Line && other.Direction == pattern.Direction);
        var stations = pattern.Stations();
        if (!lines.Concat(found).Any(other => other.Line == pattern.Line && other.Stations().SequenceEqual(stations)))
            found.Add(pattern with { Variant = siblings + 1 });
    }
}
