using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Reports;

/// <summary>Writes what <c>Page/views/railway.js</c> draws behind the trains.</summary>
internal static class RailwayPacker
{
    public static void Write(Utf8JsonWriter json, Scenario scenario)
    {
        var network = scenario.Network;
        var operating = scenario.Operating;
        json.WriteStartObject("railway");
        json.WriteObjects("single", operating.SingleSections, single =>
        {
            var isAlways = single.Hours.To == int.MaxValue;
            json.WriteNumber("from", single.Between.From);
            json.WriteNumber("to", single.Between.To);
            json.WriteCell("start", isAlways ? null : single.Hours.From);
            json.WriteCell("end", isAlways ? null : single.Hours.To);
        });
        json.WriteNumbers(
            "passing",
            [.. Enumerable.Range(0, network.Stations.Length).Where(station => IsPassingPlace(operating, station))]
        );

        json.WriteStartArray("skipping");
        var tracks = network.Patterns.SelectMany(pattern =>
            pattern.Sections().Select(section => network.Track.TrackOf(pattern.Line, section))
        );
        foreach (var (from, to) in tracks.Where(network.Track.SkipsStations).Select(track => track.Section).Distinct())
            json.WriteRawValue($"[{from},{to}]");
        json.WriteEndArray();

        json.WriteObjects("through", ThroughTrains(network), train =>
            TripShapes.WriteShape(json, train.Line, train.Direction, train.Calls)
        );
        json.WriteEndObject();
    }

    /// <summary>For trains that go the same way, or between two single sections for opposite ones.</summary>
    private static bool IsPassingPlace(OperatingRules operating, int station)
    {
        var singles = Array.FindAll(operating.SingleSections, single =>
            single.Between.From == station || single.Between.To == station
        );
        return operating.PassingPlaces.HasPassingTrack(station)
            || (singles.Length > 1 && !singles.Any(single => single.IsHalt(station)));
    }

    /// <summary>One for each two whole lines that are linked, either way.</summary>
    private static IEnumerable<Trip> ThroughTrains(Network network) =>
        (
            from link in network.Through.Links
            let first = network.Find(link.From.Line, link.From.Direction)!
            let next = network.Find(link.To.Line, link.To.Direction)!
            where !link.ClosesRing && first.Calls[^1].Station == link.Station && next.Calls[0].Station == link.Station
            select Trip.Through([first.TripAt(0), next.TripAt(first.Duration())]) with
            {
                Line = $"{first.Line} + {next.Line}",
            }
        ).DistinctBy(train => string.Join(' ', train.Calls.Select(call => call.Station).Order()));
}
