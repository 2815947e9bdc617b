using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Each station's departure poster: a row for each hour, with the minutes of each line and destination.
/// </summary>
internal static class PosterPage
{
    /// <summary>For a dozen trains an hour.</summary>
    private const int Width = 38;

    public static Page Of(StoredPlan plan)
    {
        var departures =
            from trip in plan.Trips
            from call in trip.Stops().SkipLast(1)
            select new Leaving(call.Station, call.Departure, trip.Line, trip.Destination.Station, trip.Days);
        var stations = departures
            .GroupBy(own => own.Station)
            .OrderBy(own => plan.Network.Stations[own.Key].Name, StringComparer.Ordinal)
            .ToList();
        var columns = stations.Max(station => station.DistinctBy(own => (own.Line, own.To)).Count());
        return new Page(
            "Departure posters",
            [8, .. Enumerable.Repeat(Width, columns)],
            stations.SelectMany(station => Posters([.. station], plan.Network))
        );
    }

    /// <summary>One for each set of days with the same departures.</summary>
    private static IEnumerable<PageRow> Posters(List<Leaving> all, Network network)
    {
        List<Leaving> On(Days day) =>
            [.. all.Where(own => own.Days.Includes(day)).OrderBy(own => (own.Time, own.Line, own.To))];
        string Key(Days day) => string.Join(' ', On(day).Select(own => (own.Time, own.Line, own.To)));

        foreach (var days in Week.Each.GroupBy(Key).Where(days => days.Key != ""))
        {
            var when = days.Combined() == Days.All ? "" : $", {Week.NameOf(days.Combined())}";
            yield return new PageRow([$"{network.Stations[all[0].Station].Name}{when}"], Look.Title);
            foreach (var row in Poster(On(days.First()), network))
                yield return row;
            yield return new PageRow([]);
        }
    }

    /// <summary>Minutes are rounded down, so that no train leaves before its time.</summary>
    private static IEnumerable<PageRow> Poster(List<Leaving> departures, Network network)
    {
        var columns = departures
            .GroupBy(own => (own.Line, own.To))
            .OrderBy(own => own.Key.Line, StringComparer.Ordinal)
            .ThenBy(own => own.Key.To)
            .ToList();
        yield return new PageRow(
            ["Hour", .. columns.Select(own => $"{own.Key.Line} to {network.Stations[own.Key.To].Name}")],
            Look.Heading
        );

        var byHour = columns.ConvertAll(column =>
            column.ToLookup(own => own.Time / Clock.Hour, own => $"{own.Time % Clock.Hour / Clock.Minute:00}")
        );
        foreach (var hour in departures.Select(own => own.Time / Clock.Hour).Distinct())
        {
            yield return new PageRow([
                new Looking($"{hour % 24:00}", Look.Heading),
                .. byHour.Select(own => own.Contains(hour) ? string.Join(' ', own[hour]) : null),
            ]);
        }
    }

    private sealed record Leaving(int Station, int Time, string Line, int To, Days Days);
}
