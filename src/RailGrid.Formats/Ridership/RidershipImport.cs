using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns a ridership file into a scenario's <c>demand.csv</c>.</summary>
internal sealed class RidershipImport
{
    private const int UsualDayStart = 3 * Clock.Hour;
    private readonly string path;
    private readonly ScenarioFolder folder;
    private readonly Scenario scenario;
    private readonly Tally tally;
    private readonly RowTimes? times;

    /// <summary>One day's ridership, for a timetable that has other days only, holds for every day.</summary>
    private bool dropsDay;

    public RidershipImport(string path, ScenarioFolder folder, RidershipRequest request)
    {
        this.path = path;
        this.folder = folder;
        var file = InputFile.At(path);
        var network = folder.ReadNetwork();
        var today = folder.ReadToday(network);
        var noTables = new Dictionary<string, Table>();
        scenario = new Scenario(folder.Settings, network, Demand.EveryDay([]), today, noTables).With(folder.Settings);
        var stations = new StationMatcher(folder, scenario.Network, request.Aliases);
        tally = new Tally(stations, request.DayStarts ?? DayStarts(), request.Dates);
        var hours = request.Hours ?? ServiceHours();
        var zone = new Lazy<TimeZoneInfo>(() => Zone(request));
        var context = new RidershipContext(request, folder.Options, stations, tally, hours, zone, Notes.Add);

        times = RidershipFile.Read(file, context);
        RequireOptionsApply(request);
        ReportUnmatched(stations, request.DropUnmatched);
        RequirePassengers();
        FitDaysToTimetable();
        NoteTimes(request);
        NoteDates();
    }

    /// <summary>What was assumed.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The <c>period.day</c> to change to, if the scenario's has no ridership.</summary>
    public Days? NewDay { get; private set; }

    /// <summary>Returns the passengers written for each day.</summary>
    public SortedDictionary<Days, double> Write()
    {
        var target = Path.Combine(folder.Root, Demand.File);
        var rows = new DemandRows(tally, scenario, times, forEveryDay: dropsDay);
        using var files = new StagedFiles(folder.Root);
        files.Add(rows.ToSheet());
        if (rows.OutsidePeriod >= 1)
        {
            Notes.Add(
                $"{rows.OutsidePeriod:N0} passengers enter outside the period, "
                    + $"{Clock.Short(scenario.Start)} to {Clock.Short(scenario.End)}, and count only if it is widened."
            );
        }
        if (Path.GetFullPath(path) == Path.GetFullPath(target))
        {
            files.Add(Demand.File + ".bak", stream => stream.Write(File.ReadAllBytes(path)));
            Notes.Add($"The file that was read is kept as {Demand.File}.bak.");
        }
        if (NewDay is { } day)
        {
            var edited = SettingsText.WithDay(InputFile.In(folder.Root, Settings.File)!, day);
            if (edited is not null)
                files.Add(Settings.File, edited);
            Notes.Add(
                edited is null
                    ? $"Set period.day = \"{day}\" in {Settings.File}, to match the ridership."
                    : $"Changed period.day to {day} in {Settings.File}, to match the ridership."
            );
        }
        files.MoveIn();
        return rows.Written;
    }

    /// <summary>A timetable that runs round the clock from 00:00 carries the small hours on their own date.</summary>
    private int DayStarts()
    {
        var departures = Array.ConvertAll(scenario.Timetable, trip => trip.Calls[0].Departure);
        int InSmallHours(int midnight) => departures.Count(time => time >= midnight && time < midnight + UsualDayStart);
        if (InSmallHours(0) <= InSmallHours(Clock.Day))
            return UsualDayStart;
        Notes.Add("The timetable's day starts at midnight, so the ridership's does too. --day-starts changes this.");
        return 0;
    }

    /// <summary>
    /// The period. If that is a whole day, without its fringes, when too few trains run to get everybody home.
    /// </summary>
    private TimeRange ServiceHours()
    {
        var departures = scenario
            .Timetable.Select(trip => trip.Calls[0].Departure / Clock.Minute * Clock.Minute)
            .ToList();
        var start = Math.Max(scenario.Start, departures.Quantile(0.01) ?? 0);
        var end = Math.Min(scenario.End, departures.Quantile(0.97) ?? 0);
        var isWholeDay = scenario.End - scenario.Start > Clock.Day / 2;
        return isWholeDay && start < end ? new TimeRange(start, end) : new TimeRange(scenario.Start, scenario.End);
    }

    private TimeZoneInfo Zone(RidershipRequest request)
    {
        var name = request.TimeZone
            ?? folder.Optional(FeedSource.Agencies, FeedAgency.ReadAll)?.FirstOrDefault()?.TimeZone;
        if (name is null || !TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            var lack = name is null ? "the scenario has no time zone" : $"this machine has no time zone '{name}'";
            throw new InputException(
                new(path),
                $"its times are in UTC, and {lack}",
                "Give --time-zone, as in Europe/Paris, or UTC to take them as they stand"
            );
        }
        Notes.Add($"The times are marked as UTC, and were read in {name}. --time-zone UTC takes them as they stand.");
        return zone;
    }

    private void RequireOptionsApply(RidershipRequest request)
    {
        if (request.Dates is not null && tally.Seen.Count == 0)
        {
            throw new InputException(
                new(path),
                "it has no dates to choose from",
                "Say which days it stands for with --days"
            );
        }
        if (request.Days is not null && tally.Seen.Count > 0)
        {
            throw new InputException(
                new("--days"),
                "the file has dates of its own",
                "Choose among them with --date, --week-of, --from and --to"
            );
        }
        if (request.Hours is not null && times is { HasTime: true })
            throw new InputException(new("--hours"), "the file has times of its own", "Leave the option out");
    }

    private void ReportUnmatched(StationMatcher stations, bool drop)
    {
        if (tally.Unmatched == 0)
            return;
        var percent = 100 * tally.Unmatched / (tally.Unmatched + tally.Kept);
        var cost =
            $"no station matches {stations.UnmatchedNames:N0} of the names, "
            + $"which affects {tally.Unmatched:#,0.#} passengers ({percent:0.0}%)";
        if (!drop)
        {
            const string Fix =
                "Match them with --aliases FILE (columns station,alias), or leave them out with --drop-unmatched";
            throw new InputException([.. stations.Faults(), new Fault(new(path), cost, Fix)]);
        }
        stations.Faults().ForEach(fault => folder.Options.Warn($"{fault}"));
        Notes.Add($"Left out as asked: {cost}.");
    }

    private void RequirePassengers()
    {
        if (tally.Kept > 0)
            return;
        if (tally.OnOtherDates > 0)
        {
            throw new InputException(
                new(path),
                $"nobody travels on those dates; the file covers {DateRange.Around(tally.Seen)}",
                "Choose among those"
            );
        }
        throw new InputException(
            new(path),
            "it has no passengers between the scenario's stations",
            "Check the file, and the stations' names"
        );
    }

    /// <summary>Sees to it that the scenario's day has both trains and passengers, as far as that can be had.</summary>
    private void FitDaysToTimetable()
    {
        var running = scenario.Timetable.Select(trip => trip.Days).DefaultIfEmpty(Days.All).Combined();
        var counted = tally.CountedDays;
        var usable = counted & running;
        if (usable == Days.None)
        {
            dropsDay = Week.Each.Contains(counted);
            var mismatch =
                $"The ridership is for {Week.Format(counted)}, but the timetable for {Week.Format(running)}.";
            folder.Options.Warn(dropsDay ? $"{mismatch} It is written to hold for every day." : mismatch);
            usable = counted;
        }
        var isByDay = !dropsDay && tally.Intervals.Any(interval => interval.Days != Days.All);
        if (isByDay && (usable & scenario.Day) == 0)
            NewDay = usable.Split().First();
    }

    private void NoteTimes(RidershipRequest request)
    {
        if (times is { HasTime: true, IsExit: true })
            Notes.Add("The times are exits, so each row is moved back by its journey time.");
        else if (times is { HasTime: true } && request.TimeIsExit is null)
            Notes.Add("The times are taken as entries. If they are exits, give --time-is exit.");
        else if (times is { HasTime: true })
            Notes.Add("The times of entry are used as they stand.");
        if (tally.Intervals.Any(interval => interval.End is null) && request.Interval is null)
            Notes.Add($"Each row counts over {times!.Interval / Clock.Minute} minutes. --interval changes this.");
        if (tally.DayStarts > 0 && tally.Intervals.Any(interval => interval.IsSmallHours))
            Notes.Add($"Times before {Clock.Short(tally.DayStarts)} belong to the previous service day.");
    }

    private void NoteDates()
    {
        var passengersOn = tally.ByDate;
        if (passengersOn.Count == 0)
            return;
        var weekdays = passengersOn.Keys.GroupBy(Week.Of).ToList();
        var averaged = weekdays.Exists(dates => dates.Count() > 1)
            ? ", averaged by day of the week. --week-of, --from and --to choose fewer dates"
            : "";
        Notes.Add($"Took {DateRange.Around(passengersOn.Keys)}{averaged}.");
        foreach (var dates in weekdays)
        {
            var busiest = dates.Max(date => passengersOn[date]);
            var thin = dates.Where(date => passengersOn[date] < busiest / 2).Order().ToList();
            if (thin.Count == 0)
                continue;
            folder.Options.Warn(
                $"{Names.Some(thin.Select(Dates.Format))}: under half the passengers of another {dates.Key}. "
                    + "A holiday or a part of a day lowers the average."
            );
        }
    }
}
