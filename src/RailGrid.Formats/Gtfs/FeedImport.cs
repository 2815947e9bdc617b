using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns a GTFS feed into a scenario that lacks only its demand.</summary>
internal sealed class FeedImport
{
    private readonly List<Sheet> sheets;
    private readonly string settingsText;
    private readonly FeedLinePlan? linePlan;

    /// <param name="given">How to read the feed, and settings to write in place of the assumed ones.</param>
    public FeedImport(string path, FeedRequest request, Settings given, Action<Phrase> warn)
    {
        using var feed = new FeedFiles(path, ReadOptions.From(given, warn));
        var service = new FeedService(feed, request, Notes.Add);
        var rules = new FeedTransfers(feed, service);
        var grouping = new StationGrouping(service, rules.Changes, Notes.Add);
        var walks = new Walks(grouping, rules.Changes, new Pathways(feed, service.Stops, grouping), request.Dwell);
        var runs = FeedRun.Of(service, grouping, walks.TimedStations, request.Dwell, Notes.Add);
        runs = DuplicateTrips.Drop(runs, warn);
        if (!service.IsPlanned)
            runs = NightClosure.Restore(runs, isOneDate: service.Taken.Each().Count() == 1, Notes.Add);
        (var lines, Timetable) = LineFinder.Find(runs, grouping.Stations, service.IsPlanned);
        var km = Kilometres(lines, feed, grouping);
        var train = new FittedTrain(Measured(lines, km).Select(routed => routed.Pattern), runs, given);
        if (WithPossibleRuns(runs, train) is { } mended)
        {
            runs = mended;
            (lines, Timetable) = LineFinder.Find(runs, grouping.Stations, service.IsPlanned);
        }

        var (stations, transfers) = walks.Between(lines);
        if (request.LinePlan)
        {
            linePlan = new FeedLinePlan(runs, stations, lines.Select(line => line.Name), given, Notes.Add);
            stations = linePlan.Stations;
        }

        var named = runs.ToDictionary(run => run.Name);
        var corridors = linePlan?.Lines.ToList() ?? [];
        var railway = new ImportedRailway(stations, lines, Timetable, named, rules.Seated);
        lines = railway.WithTracks(lines, corridors.Select(corridor => corridor.Pattern), Notes.Add);
        List<RoutedPattern> patterns = [.. Measured(lines, km), .. corridors];
        Network = railway.NetworkOf(stations, [.. patterns.Select(routed => routed.Pattern)], transfers);

        var limits = new ServiceLimits(lines, Network, Timetable);
        var operating = new ImportedRules(Network, lines, Timetable, named, limits, given);
        var ofRailway = railway.Describe(Network);
        Notes.AddRange(ofRailway.Notes);
        NoteForbiddenChanges(walks, rules);
        NoteOvertaking(limits.Day);
        NoteAssumptions(lines, walks.TimedStations, limits, operating);
        foreach (var warning in operating.Warnings())
            warn(warning);
        if (!limits.IsProved)
        {
            warn(
                $"No conflict-free timetable of all the lines was found. "
                    + $"Import fewer with {FeedOption.Route.Named}, or remove some from lines.csv."
            );
        }

        var agencies = FeedAgency.Running(lines, feed);
        Name = $"{agencies.FirstOrDefault()?.Name ?? Path.GetFileNameWithoutExtension(path)}, {service.Taken}";
        var settings = ImportedSettings.Of(Name, limits, operating, linePlan, train, given);
        if (!Timetable.All(Network.Track.HasEveryRunOf) && !given.Has(EnergySettings.PlanRareTrips))
            settings.Set(EnergySettings.PlanRareTrips, false, "some trips make runs that lines.csv does not measure");
        settingsText = settings.Write(["Imported from a GTFS feed.", .. Notes.Select(note => $"{note}")]);
        sheets =
        [
            .. ImportedSheets.Of(Network, hasLinePlan: linePlan is not null),
            TimetableFile.ToSheet(Timetable, Network),
            .. operating.Sheets(),
            .. ofRailway.Sheets,
            .. FeedSource.Sheets(
                agencies,
                new SourceDates(service.Validity, service.Taken, !request.KeepsBuses),
                service,
                grouping,
                patterns
            ),
        ];
        if (linePlan is not null)
            sheets.Add(linePlan.Sheet);
    }

    public string Name { get; }

    public Network Network { get; }

    public Trip[] Timetable { get; }

    /// <summary>What was assumed.</summary>
    public List<Phrase> Notes { get; } = [];

    /// <summary>
    /// Replaces an earlier import, keeping its demand and a copy of its settings. Refuses to write over any other
    /// scenario.
    /// </summary>
    public void Write(string folder, Action<Phrase> warn)
    {
        RequireNoOtherScenario(folder);
        string At(string name) => Path.Combine(folder, name);

        using var files = new StagedFiles(folder);
        sheets.ForEach(files.Add);
        files.Add(Settings.File, settingsText);
        if (!File.Exists(At(Demand.File)))
            files.Add(new Sheet(Demand.File, DemandReader.Shape.Required, []));
        var earlierSettings = File.Exists(At(Settings.File)) ? File.ReadAllText(At(Settings.File)) : null;
        if (earlierSettings is not null && earlierSettings != settingsText)
        {
            files.Add(Settings.File + ".bak", earlierSettings);
            warn(
                $"The earlier settings are kept as {Settings.File}.bak. "
                    + "Import the demand again if the stations or days have changed."
            );
        }
        foreach (
            var sheet in sheets.Where(sheet => ImportedRules.Files.Contains(sheet.File) && File.Exists(At(sheet.File)))
        )
        {
            var earlier = File.ReadAllBytes(At(sheet.File));
            if (earlier.SequenceEqual(CsvWriter.ToBytes(sheet)))
                continue;
            files.Add(sheet.File + ".bak", stream => stream.Write(earlier));
            warn($"The earlier {sheet.File} is kept as {sheet.File}.bak.");
        }
        files.MoveIn();

        // The user may have written these, so they are never removed.
        foreach (
            var name in ImportedRailway
                .Files.Except(sheets.Select(sheet => sheet.File))
                .Where(name => File.Exists(At(name)))
        )
        {
            warn($"{name} is kept, though this feed gives no reason for it. Remove it unless it is your own.");
        }

        var stale = PlannerTables.LinePlan(Settings.Defaults).File;
        if (linePlan is null && File.Exists(At(stale)))
        {
            warn(
                $"{stale} is kept, but the new lines.csv may lack its lines. "
                    + $"Import with {FeedOption.LinePlan.Named}, or remove it."
            );
        }
        if (Network.Transfers.Length == 0)
            File.Delete(At(NetworkReader.Transfers.File));
    }

    /// <summary>Each line in each of its directions, with its kilometres.</summary>
    private static List<RoutedPattern> Measured(List<FoundLine> lines, Dictionary<(string, int), double?[]?> km)
    {
        var patterns = new List<RoutedPattern>();
        foreach (var (pattern, way) in lines.SelectMany(line => line.Patterns.Zip(line.Ways)))
        {
            if (pattern.Duration() > Clock.Day)
            {
                throw new InputException(
                    new("stop_times.txt"),
                    $"a trip of line '{pattern.Line}' takes more than 24 hours",
                    $"Choose the other routes with {FeedOption.Route.Named}"
                );
            }
            patterns.Add(new RoutedPattern(pattern with { Km = km[(pattern.Line, pattern.Direction)] }, way.Route));
        }
        return patterns;
    }

    /// <summary>By line and direction.</summary>
    private Dictionary<(string, int), double?[]?> Kilometres(
        List<FoundLine> lines,
        FeedFiles feed,
        StationGrouping grouping
    )
    {
        var distances = new Distances(feed, lines.SelectMany(line => line.Ways));
        var km = lines
            .SelectMany(line => line.Patterns.Zip(line.Ways))
            .ToDictionary(way => (way.First.Line, way.First.Direction), way => distances.Along(way.Second, grouping));

        var straight = lines.FindAll(line => line.Ways.Any(distances.Straight.Contains));
        if (straight.Count > 0)
        {
            Notes.Add(
                $"The feed has no usable shapes for {straight.Count} lines, so their km run "
                    + "straight from stop to stop: "
                    + $"{Names.Some(straight.Select(line => line.Name))}."
            );
        }
        return km;
    }

    /// <summary>Null if no assumed dwell has to be shortened.</summary>
    private List<FeedRun>? WithPossibleRuns(List<FeedRun> runs, FittedTrain train)
    {
        var shortened = 0;
        var mended = runs.ConvertAll(run => run.WithPossibleRuns(train.LeastRun, ref shortened));
        if (train.Note() is { } fitted)
            Notes.Add(fitted);
        if (shortened > 0)
        {
            Notes.Add(
                $"{shortened:N0} assumed dwells are shortened, since the run before would be too quick for the train."
            );
        }
        if (train.TooQuickAmong(mended) is > 0 and var tooQuick)
        {
            Notes.Add(
                $"{tooQuick:N0} published runs are too quick for the train. Energy plans give them the time it needs."
            );
        }
        return shortened > 0 ? mended : null;
    }

    private void NoteForbiddenChanges(Walks walks, FeedTransfers rules)
    {
        string Named(IEnumerable<int> stations) =>
            Names.Some(stations.Distinct().Select(station => Network.Stations[station].Name));
        var banned = Array.FindAll(Network.Transfers, transfer => transfer.Walk == Transfer.Forbidden);
        if (banned.Length > 0)
        {
            Notes.Add(
                $"The feed forbids changes at {Named(banned.Select(transfer => transfer.Station))}. "
                    + $"{NetworkReader.Transfers.File} has them with allowed = 0."
            );
        }

        if (walks.PartlyForbidden.Count > 0)
        {
            Notes.Add(
                $"At {Named(walks.PartlyForbidden)} the feed forbids a change between two lines in some "
                    + "directions only, so it is allowed. "
                    + $"Set allowed = 0 in {NetworkReader.Transfers.File} to forbid all."
            );
        }

        if (rules.BansOfTrips > 0)
        {
            Notes.Add(
                $"The feed forbids {rules.BansOfTrips:N0} changes for single trips. A plan has other trips, "
                    + "so those are left out."
            );
        }
    }

    private void NoteOvertaking(Days day)
    {
        var trips = Array.FindAll(Timetable, trip => trip.Days.Includes(day));
        var passing = new Occupation(Network, trips, Recurrence.Once, Days.None)
            .Successive()
            .Where(pair => pair.ExitGap < 0);
        var names = passing.Select(pair => pair.Second.Trip.Name).Distinct().ToList();
        if (names.Count > 0)
        {
            Notes.Add(
                $"{names.Count:N0} trips overtake another between stations on {day}: {Names.Some(names)}. "
                    + "Plans keep trains on one track in order."
            );
        }
    }

    private void NoteAssumptions(
        List<FoundLine> lines,
        HashSet<int> timedStations,
        ServiceLimits limits,
        ImportedRules operating
    )
    {
        var offPattern = Timetable.Length - lines.SelectMany(line => line.Ways).Sum(way => way.Runs.Count);
        if (offPattern > 0)
        {
            Notes.Add(
                $"{offPattern:N0} trips follow rarer stop patterns. "
                    + "They keep their own stops and times, under the nearest line."
            );
        }
        if (timedStations.Count > 0)
        {
            var timed = timedStations.Select(station => Network.Stations[station].Name);
            Notes.Add($"Trains wait for each other at {Names.Some(timed)}, so the walk there fits in a dwell.");
        }
        if (limits.SafetyHeadway < ServiceLimits.LongestSafetyHeadway)
        {
            Notes.Add($"The safety headway is {limits.SafetyHeadway} s, since today's trains follow that closely.");
        }
        Notes.AddRange(operating.Notes());
        Notes.Add(
            "Capacity, seats, turnaround time and prices are not in a feed. Replace the assumed ones before you plan."
        );
    }

    private void RequireNoOtherScenario(string folder)
    {
        if (File.Exists(folder))
            throw new InputException(new(folder), "this is a file", "Give --out a folder");
        var isEarlierImport = File.Exists(Path.Combine(folder, FeedSource.Routes.File));
        string[] replaced = [.. sheets.Select(sheet => sheet.File), Settings.File, NetworkReader.Transfers.File];
        var taken = replaced.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        if (!isEarlierImport && taken is not null)
        {
            throw new InputException(
                new(taken),
                "this did not come from an import, and would be overwritten",
                "Move it, or give --out another folder"
            );
        }
    }
}
