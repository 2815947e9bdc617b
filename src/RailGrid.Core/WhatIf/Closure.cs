using System.Collections;
using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>
/// A scenario with a stretch of track closed. Today's timetable is then today's trains, turned short.
/// </summary>
internal static class Closure
{
    public static Scenario Apply(Scenario open)
    {
        if (!WhatIf.IsAsked(open.Settings, [WhatIfSettings.ClosedFrom, WhatIfSettings.ClosedTo]))
            return open;
        var network = open.Network;
        var from = WhatIf.StationOf(open, WhatIfSettings.ClosedFrom);
        var to = WhatIf.StationOf(open, WhatIfSettings.ClosedTo);
        var stretch = $"{network.Stations[from].Name} and {network.Stations[to].Name}";
        var where = open.Settings.Where(WhatIfSettings.ClosedTo);
        var track = new ClosedTrack(network, from, to);
        if (track.IsEmpty)
            throw new InputException(where, $"no line runs between {stretch}", "Give two stations of one line");

        var left = NetworkLeft(network, track);
        if (left.Patterns.Length == 0)
        {
            throw new InputException(
                where,
                $"with the track closed between {stretch}, no line has two stations at which to turn",
                "Mark more stations as turnback in stations.csv"
            );
        }
        var turning = TurningAt(track);
        var tables = new ClosedTables(open, track).With(turning);
        var lost = LostDestinations(network, left);

        // Their penalty would be the same in every plan, and would swamp what plans can change.
        bool IsCutOff(Flow flow) => lost[flow.Origin][flow.Destination];
        return open with
        {
            Demand = open.Demand.Only(flow => !IsCutOff(flow)),
            CutOff = open.Demand.Only(IsCutOff),
            Settings = SettingsFor(open.Settings, track),
            Network = left.Under(tables, open.Settings),
            Timetable = [.. open.Timetable.SelectMany(track.Cut)],
            Named = open.Named.ToDictionary(
                own => own.Key,
                own => own.Value with { Trips = [.. own.Value.Trips.SelectMany(track.Cut)] }
            ),
            Tables = tables,
            WhatIfs = [.. open.WhatIfs, Describe(open, left, stretch, turning)],
        };
    }

    /// <summary>By origin: the stations that the lines led to, with any number of changes, and no longer do.</summary>
    private static BitArray[] LostDestinations(Network open, Network left)
    {
        var before = new TrackGraph(open.Patterns);
        var after = new TrackGraph(left.Patterns);
        BitArray From(int origin)
        {
            var lost = new BitArray(open.Stations.Length);
            foreach (var station in before.Reach(origin).Except(after.Reach(origin)))
                lost[station] = true;
            return lost;
        }
        return [.. Enumerable.Range(0, open.Stations.Length).Select(From)];
    }

    private static Network NetworkLeft(Network network, ClosedTrack track)
    {
        IEnumerable<Pattern> Left(Pattern whole) =>
            track.Parts.TryGetValue(whole.Line, out var parts)
                ? parts.Where(part => part.Whole == whole).Select(part => part.Part)
                : [whole];
        var transfers =
            from transfer in network.Transfers
            from one in track.LinesOf(transfer.FromLine)
            from other in track.LinesOf(transfer.ToLine)
            select transfer with
            {
                FromLine = one,
                ToLine = other,
            };
        var lines = network.Patterns.SelectMany(Left).GroupBy(pattern => pattern.Line);
        return new Network(network.Stations, [.. lines.SelectMany(line => line)], [.. transfers]);
    }

    /// <summary>The stations at which lines end only because of the closure.</summary>
    private static int[] TurningAt(ClosedTrack track)
    {
        static int[] Ends(Pattern pattern) => [pattern.Calls[0].Station, pattern.Calls[^1].Station];
        return
        [
            .. track
                .Parts.Values.SelectMany(parts => parts)
                .SelectMany(part => Ends(part.Part).Except(Ends(part.Whole)))
                .Distinct(),
        ];
    }

    private static Settings SettingsFor(Settings settings, ClosedTrack track)
    {
        foreach (var list in new[] { DaySettings.Lines, DaySettings.ExtraLines })
        {
            if (settings.Get(list) is { } lines)
            {
                settings = settings.With(
                    list,
                    new JsonArray([.. lines.SelectMany(track.LinesOf).Select(line => JsonValue.Create(line))])
                );
            }
        }

        // A line in two parts takes two routings.
        var more = track.Parts.Keys.Sum(line => Math.Max(0, track.LinesOf(line).Length - 1));
        var most = settings.Get(RoutesSettings.MaxRoutings);
        return settings.With(
            RoutesSettings.MaxRoutings,
            Math.Min(most + more, (int)RoutesSettings.MaxRoutings.Range.Most!)
        );
    }

    private static string Describe(Scenario open, Network left, string stretch, int[] turning)
    {
        static IEnumerable<int> Served(Network network) => network.Patterns.SelectMany(pattern => pattern.Stations());
        string Named(IEnumerable<int> stations) => Names.Some(stations.Select(station => left.Stations[station].Name));
        var idle = Served(open.Network).Except(Served(left)).ToList();
        string?[] sentences =
        [
            $"What if: the track is closed between {stretch}.",
            turning.Length > 0
                ? $"Trains turn at {Named(turning)}{(open.Timetable.Length > 0 ? ", today's too" : "")}."
                : null,
            idle.Count > 0 ? $"No train calls at {Named(idle)}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
