using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One timetable of a result folder, with what the result keeps of its scenario.</summary>
internal sealed class StoredPlan
{
    public static readonly TableShape WholeDayShape = TimetableReader.Shape("whole_day.csv");

    private static readonly TableShape Circulation = DutySheets.TripsShape;

    private readonly string result;
    private readonly string folder;
    private readonly string network;
    private readonly ReadOptions options;

    /// <param name="plan">Null for the recommended one, or for the one timetable of a run over several days.</param>
    /// <param name="isWholeDay">Of an energy plan: today's whole day with the plan in it.</param>
    /// <param name="days">The days on which one day's plan is to run, in place of its own.</param>
    public StoredPlan(string result, string? plan, ReadOptions options, bool isWholeDay = false, Days? days = null)
    {
        this.result = result;
        network = Path.Combine(result, NetworkFiles.Folder);
        this.options = options;
        var summary = ResultSummary.Read(result);
        Summary = summary;
        var plans = Path.Combine(result, ResultWriter.PlansFolder);
        var severalDays = !Directory.Exists(plans) && File.Exists(Path.Combine(result, Scenario.TimetableFile));
        if (severalDays && plan is not null)
        {
            throw new InputException(
                new("--plan"),
                "a run over several days has one timetable",
                "Leave --plan out, or export a folder under days/"
            );
        }
        Name = summary.Name ?? "RailGrid plan";
        folder = result;
        if (!severalDays)
        {
            Id = plan ?? summary.Recommended ?? (summary.KeepsToday ? Nearest() : "");
            RequirePlan(Id, result, plans);
            folder = Path.Combine(plans, Id);
        }

        Network = new Network(Required(network, NetworkReader.Stations, NetworkReader.ReadStations), [], []);
        var wholeDay = isWholeDay ? Own(WholeDayShape, row => TimetableFile.Read(row, Network)) : null;
        var isOnlyDuties = Problem == "crews" && !File.Exists(Path.Combine(folder, DutySheets.TripsShape.File));
        Trips = isOnlyDuties
            ? []
            : wholeDay ?? Required(folder, TimetableFile.Shape, row => TimetableFile.Read(row, Network));
        if (Trips.Length == 0 && !isOnlyDuties)
        {
            throw new InputException(
                new(Path.Combine(folder, Scenario.TimetableFile)),
                "there are no trips",
                "Choose another plan"
            );
        }

        // One day's timetable does not name its day, and would pass for every day's.
        var isUndated = !severalDays && summary.Problem != "week" && Trips.All(trip => trip.Days == Days.All);
        if (days is not null && (summary.Problem == "week" || Trips.DistinctBy(trip => trip.Days).Count() > 1))
            throw new InputException(ExportOption.Days.Where, "the plan has days of its own", "Leave the option out");
        if (isUndated && summary.Day is not null && Week.TryParse(summary.Day, out var day))
            days ??= day;
        if (days is { } chosen)
            Trips = Array.ConvertAll(Trips, trip => trip with { Days = chosen });

        foreach (var cells in Read(folder, Circulation, row => FeedSource.Cells(row, Circulation)) ?? [])
        {
            // A trip whose trainset differs from day to day can be in no block.
            if (cells is [var trainset, var trip, null or ""])
                Trainsets[trip ?? ""] = trainset;
        }
    }

    public string Name { get; }

    public ResultSummary Summary { get; }

    public string? Problem => Summary.Problem;

    public TimeRange? Period => Summary.Period;

    /// <summary>Those that it was planned for. A week has them all, even one without trains.</summary>
    public Days Days => Problem == "week" ? Days.All : Trips.Select(trip => trip.Days).Combined();

    /// <summary>Null in a run over several days.</summary>
    public string? Id { get; }

    /// <summary>The stations alone.</summary>
    public Network Network { get; }

    /// <summary>Each with the days that it was planned for.</summary>
    public Trip[] Trips { get; }

    public PlannedPlatforms Platforms =>
        field ??= Own(PlatformSheet.Shape, row => PlannedPlatforms.Read(row, Network)) ?? new([]);

    public string Folder => folder;

    /// <summary>Its files are not those that were judged and checked. Null in a result of an earlier release.</summary>
    public bool? IsEdited
    {
        get
        {
            byte[]? Contents(string file) =>
                Path.Combine(folder, file) is var path && File.Exists(path) ? File.ReadAllBytes(path) : null;
            return (string?)Summary.Json[PlanChecksum.Key]?[Id ?? PlanChecksum.OfSeveralDays] is { } known
                ? known != PlanChecksum.Of(Contents)
                : null;
        }
    }

    public StoredDuties Duties => field ??= new StoredDuties(this);

    /// <summary>Of its drivers, by duty. None if it has no duties.</summary>
    public List<DutyEvent> DutyEvents => field ??= Own(CrewSheets.Events, row => DutyEvent.ReadAll(row, Network)) ?? [];

    /// <summary>What the result was planned on. Null in one of an earlier release.</summary>
    public Scenario? PlannedOn
    {
        get => field ??= ResultInputs.Read(result);
        init;
    }

    public void RequireTrips()
    {
        if (Trips.Length == 0)
        {
            throw new InputException(
                new(result),
                "the plan has duties, but no trains for a feed",
                "Export it as a workbook"
            );
        }
    }

    /// <summary>Each two trips that are one train, with passengers seated.</summary>
    public IEnumerable<(Trip From, Trip To)> ThroughTrains()
    {
        var named = Trips.ToLookup(trip => trip.Name);
        return from cells in Own(ThroughSheet.Shape, row => FeedSource.Cells(row, ThroughSheet.Shape)) ?? []
            from first in named[cells[0] ?? ""]
            from second in named[cells[2] ?? ""]
            where (first.Days & second.Days) != 0
            select (first, second);
    }

    /// <summary>By trip name.</summary>
    public Dictionary<string, string?> Trainsets { get; } = [];

    /// <summary>One of the tables of <see cref="FeedSource"/>; null if the scenario did not come from a feed.</summary>
    public T? Source<T>(TableShape shape, Func<TableCursor, T> read)
        where T : class => Read(network, shape, read);

    /// <summary>One of the plan's own files; null if it has none such.</summary>
    public T? Own<T>(TableShape shape, Func<TableCursor, T> read)
        where T : class => Read(folder, shape, read);

    /// <summary>The recommended plan of each day of a run over several, or else itself.</summary>
    public IEnumerable<StoredPlan> Parts()
    {
        var days = Path.Combine(result, DaysWriter.FolderOf(""));
        if (Id is not null || !Directory.Exists(days))
            return [this];
        var solved = Directory
            .GetDirectories(days)
            .Where(day => ResultFolder.SummaryIn(day)?["recommended"] is not null);
        return solved.Select(day => new StoredPlan(day, null, options)).OrderBy(part => part.Days);
    }

    /// <summary>Null if the scenario did not come from a feed.</summary>
    public SourceDates? SourceDates() =>
        Source(FeedSource.Calendar, FeedSource.ReadDates) is [var first, ..] rows
            ? first with
            {
                Valid = first.Valid with { Last = rows[^1].Valid.Last },
            }
            : null;

    /// <summary>By line and direction. A line that no feed gave is a route of its own.</summary>
    public Dictionary<(string, int), FeedRoute> RoutesOfLines()
    {
        var known = Source(FeedSource.Routes, FeedSource.ReadRoutes) ?? [];
        var passesStations = Trips.Any(trip => trip.Calls.Any(call => !call.Stops));
        var type = passesStations ? RouteTypes.Rail : RouteTypes.Metro;
        var routes = new Dictionary<(string, int), FeedRoute>();
        foreach (var (line, direction) in Trips.Select(trip => (trip.Line, trip.Direction)).Distinct())
        {
            // A short turn that a planner made up is named after its line, and belongs to that line's route.
            var nearest = known
                .Where(source => line == source.Line || line.StartsWith(source.Line + "-", StringComparison.Ordinal))
                .MaxBy(source => (source.Line.Length, source.Direction == direction));
            routes[(line, direction)] = nearest?.Route ?? new FeedRoute(line, null, line, null, type);
        }
        return routes;
    }

    /// <summary>The ids of the routes that it is a timetable for, even if it gives one of them no train.</summary>
    public string[] PlannedRoutes()
    {
        var running = RoutesOfLines().Values.Select(route => route.Id);
        var offered = Problem == "first-train" ? null : Source(FeedSource.Routes, FeedSource.ReadRoutes);
        return [.. running.Union(offered?.Select(line => line.Route.Id) ?? []).Order(StringComparer.Ordinal)];
    }

    private static void RequirePlan(string id, string result, string plans)
    {
        var folders = Directory.Exists(plans) ? Directory.GetDirectories(plans) : [];
        var known = folders.Select(path => Path.GetFileName(path)).Order().ToList();
        if (known.Contains(id))
            return;
        var fix = known.Count == 0 ? "Solve again" : $"Give --plan one of {known[0]} to {known[^1]}";
        throw new InputException(new(result), $"there is no plan '{id}'", fix);
    }

    /// <summary>A script may export any result of <c>routes</c> without naming a plan.</summary>
    private string Nearest()
    {
        const string Cause = "no plan beats today, so none is recommended";
        if (Problem != "routes")
        {
            throw new InputException(
                new(result),
                Cause,
                $"Keep today's feed, or name one with {ExportOption.Plan.Named}"
            );
        }
        var nearest = $"{Summary.Json["nearest"]}";
        options.Warn($"{Cause}. This is the nearest, {nearest}.");
        return nearest;
    }

    private T Required<T>(string folder, TableShape shape, Func<TableCursor, T> read)
        where T : class =>
        Read(folder, shape, read)
        ?? throw new InputException(
            new(Path.Combine(folder, shape.File)),
            "the file is missing",
            ResultSummary.FetchAgain
        );

    private T? Read<T>(string folder, TableShape shape, Func<TableCursor, T> read)
        where T : class
    {
        var path = Path.Combine(folder, shape.File);
        if (!File.Exists(path))
            return null;
        using var row = TableReader.Open(InputFile.At(path), shape, options);
        return read(row);
    }
}
