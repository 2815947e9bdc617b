using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns a GTFS feed into a scenario that lacks only its demand.</summary>
internal sealed class FeedImport
{
    /// <summary>The last columns of <c>stations.csv</c>, which only a line plan needs.</summary>
    private const int WeeklyColumns = 3;
    private readonly List<Sheet> sheets;
    private readonly string settingsText;
    private readonly FeedLinePlan? linePlan;

    /// <param name="given">How to read the feed, and settings to write in place of the assumed ones.</param>
    public FeedImport(string path, FeedRequest request, Settings given, Action<string> warn)
    {
        using var feed = new FeedFiles(path, ReadOptions.From(given, warn));
        var service = new FeedService(feed, request, Notes.Add);
        var rules = FeedTransfer.ReadAll(feed, service.Stops);
        var grouping = new StationGrouping(service, rules, Notes.Add);
        var timed = Walks.TimedStations(rules, grouping);
        var runs = Run.Of(service, grouping, timed, request.Dwell, Notes.Add);
        (var lines, Timetable) = LineFinder.Find(runs, grouping.Stations, service.IsPlanned);

        var distances = new Distances(feed, lines.SelectMany(line => line.Ways));
        Pattern[] patterns =
        [
            .. lines.SelectMany(line =>
                line.Patterns.Zip(line.Ways, (pattern, way) => pattern with { Km = distances.Along(way, grouping) })
            ),
        ];
        if (Array.Find(patterns, pattern => pattern.Duration() > Clock.Day) is { } endless)
        {
            throw new InputException(
                new("stop_times.txt"),
                $"a trip of line '{endless.Line}' takes more than 24 hours",
                "Choose the other routes with --route"
            );
        }

        var (stations, transfers) = Walks.Find(grouping, lines, rules, request.Dwell);
        linePlan = request.LinePlan
            ? new FeedLinePlan(
                runs,
                stations,
                new(lines.Select(line => line.Name), StringComparer.OrdinalIgnoreCase),
                given,
                Notes.Add
            )
            : null;
        List<(Pattern Line, FeedRoute Route)> routes =
        [
            .. patterns.Zip(lines.SelectMany(line => line.Ways), (pattern, way) => (pattern, way.Route)),
            .. linePlan?.Lines ?? [],
        ];
        Network = new Network(linePlan?.Stations ?? stations, [.. routes.Select(route => route.Line)], transfers);
        var limits = new ServiceLimits(lines, Timetable);

        if (runs.Count - lines.SelectMany(line => line.Ways).Sum(way => way.Runs.Count) is > 0 and var odd)
        {
            Notes.Add(
                $"{odd:N0} trips follow rarer stop patterns. They keep their own stops and times, under the nearest line."
            );
        }
        if (timed.Count > 0)
        {
            Notes.Add(
                $"Trains wait for each other at {Names.Some(timed.Select(station => stations[station].Id))}, so the walk there fits in a dwell."
            );
        }
        if (limits.SafetyHeadway < 120)
        {
            Notes.Add(
                $"The safety headway is {limits.SafetyHeadway} s, to fit today's service: all trains between the same two stations count as on one track."
            );
        }
        if (!limits.IsProved)
        {
            warn(
                "No conflict-free timetable of all the lines was found. Import fewer with --route, or remove some from lines.csv."
            );
        }
        Notes.Add(
            "Train capacity, turnaround time and prices are not in a feed. Replace the assumed ones in scenario.toml."
        );

        var agencies = FeedSource.ReadAgencies(feed, lines);
        Name =
            $"{(agencies is [[{ } agency, ..], ..] ? agency : Path.GetFileNameWithoutExtension(path))}, {FeedService.Describe(service.Taken)}";
        settingsText = ImportedSettings
            .Of(Name, lines, limits, linePlan, given)
            .Write(["Imported from a GTFS feed.", .. Notes]);
        sheets =
        [
            .. NetworkSheets(),
            TimetableFile.ToSheet(Timetable, Network),
            .. FeedSource.Sheets(agencies, service, grouping, routes),
        ];
        if (linePlan is not null)
            sheets.Add(linePlan.Sheet);
    }

    public string Name { get; }

    public Network Network { get; }

    public Trip[] Timetable { get; }

    /// <summary>What was assumed.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// Replaces an earlier import, keeping its demand and a copy of its settings. Refuses to write over any other
    /// scenario.
    /// </summary>
    public void Write(string folder, Action<string> warn)
    {
        string At(string name) => Path.Combine(folder, name);
        if (File.Exists(folder))
            throw new InputException(new(folder), "this is a file", "Give --out a folder");
        if (
            !File.Exists(At(FeedSource.Routes.File))
            && sheets
                .Select(sheet => sheet.File)
                .Append(Settings.File)
                .Append(NetworkReader.Transfers.File)
                .Select(At)
                .FirstOrDefault(File.Exists)
                is { } taken
        )
        {
            throw new InputException(
                new(taken),
                "this did not come from an import, and would be overwritten",
                "Move it, or give --out another folder"
            );
        }

        using var files = new StagedFiles(folder);
        sheets.ForEach(files.Add);
        files.Add(Settings.File, settingsText);
        if (!File.Exists(At(Demand.File)))
            files.Add(new Sheet(Demand.File, DemandReader.Shape.Required, []));
        if (
            File.Exists(At(Settings.File))
            && File.ReadAllText(At(Settings.File)) is var earlier
            && earlier != settingsText
        )
        {
            files.Add(Settings.File + ".bak", earlier);
            warn(
                $"The earlier settings are kept as {Settings.File}.bak. Import the demand again if the stations or days have changed."
            );
        }
        files.MoveIn();
        if (linePlan is null && PlannerTables.LinePlan(Settings.Defaults).File is var stale && File.Exists(At(stale)))
            warn($"{stale} is kept, but the new lines.csv may lack its lines. Import with --line-plan, or remove it.");
        if (Network.Transfers.Length == 0)
            File.Delete(At(NetworkReader.Transfers.File));
    }

    private IEnumerable<Sheet> NetworkSheets()
    {
        HashSet<int> termini =
        [
            .. Network.Patterns.SelectMany(pattern => new[] { pattern.Calls[0].Station, pattern.Calls[^1].Station }),
        ];
        var header = FeedSource.Header(NetworkReader.Stations)[..^(linePlan is null ? WeeklyColumns : 0)];
        yield return new Sheet(
            NetworkReader.Stations.File,
            header,
            Network.Stations.Select(
                (station, index) =>
                    new object?[]
                    {
                        station.Id,
                        station.Name,
                        termini.Contains(index) ? 1 : 0,
                        station.WalkIsDefault ? null : station.Walk,
                        station.Latitude,
                        station.Longitude,
                        station.MinDwell,
                        station.MaxDwell,
                        station.Overtaking ? 1 : 0,
                    }[..header.Length]
            )
        );
        yield return new Sheet(
            Pattern.File,
            FeedSource.Header(NetworkReader.Lines),
            Network.Patterns.SelectMany(pattern =>
                pattern.Calls.Select(
                    object?[] (call, index) =>
                        [
                            pattern.Line,
                            pattern.Direction,
                            Network.Stations[call.Station].Id,
                            index == 0 ? 0 : call.Arrival - pattern.Calls[index - 1].Departure,
                            call.Departure - call.Arrival,
                            pattern.Km?[index],
                        ]
                )
            )
        );
        if (Network.Transfers.Length == 0)
            yield break;
        yield return new Sheet(
            NetworkReader.Transfers.File,
            NetworkReader.Transfers.Required,
            Network.Transfers.Select(
                object?[] (transfer) =>
                    [Network.Stations[transfer.Station].Id, transfer.FromLine, transfer.ToLine, transfer.Walk]
            )
        );
    }
}
