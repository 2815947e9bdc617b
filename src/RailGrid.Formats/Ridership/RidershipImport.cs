using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns a ridership file into a scenario's <c>demand.csv</c>.</summary>
internal sealed class RidershipImport
{
    private const int UsualDayStart = 3 * 3600;
    private readonly string path;
    private readonly ScenarioFolder folder;
    private readonly Scenario scenario;
    private readonly Tally tally;
    private readonly RowTimes? times;

    /// <summary>One day's ridership, for a timetable that has other days only, holds for every day.</summary>
    private readonly bool dropsDay;

    public RidershipImport(string path, ScenarioFolder folder, RidershipRequest request)
    {
        this.path = path;
        this.folder = folder;
        var file = InputFile.At(path);
        var network = folder.ReadNetwork();
        scenario = new Scenario(
            folder.Settings,
            network,
            Demand.EveryDay([]),
            folder.ReadToday(network),
            new Dictionary<string, Table>()
        ).With(folder.Settings);
        var stations = new StationMatcher(folder, scenario.Network, request.Aliases);
        tally = new Tally(stations, request.DayStarts ?? DayStarts(), request.Dates);
        times = RidershipFile.Read(
            file,
            new RidershipContext(
                request,
                folder.Options,
                stations,
                tally,
                request.Hours ?? ServiceHours(),
                new(() => Zone(request)),
                Notes.Add
            )
        );
        RequireOptionsApply(request);
        ReportUnmatched(stations, request.DropUnmatched);
        if (tally.Kept == 0)
        {
            throw tally.OnOtherDates > 0
                ? new InputException(
                    new(path),
                    $"nobody travels on those dates; the file covers {FeedService.Describe((tally.Seen.Min(), tally.Seen.Max()))}",
                    "Choose among those"
                )
                : new InputException(
                    new(path),
                    "it has no passengers between the scenario's stations",
                    "Check the file, and the stations' names"
                );
        }

        var running =
            scenario.Timetable.Length == 0
                ? Days.All
                : scenario.Timetable.Aggregate(Days.None, (days, trip) => days | trip.Days);
        var days =
            tally.WholeDays == Days.None
                ? tally.Slots.Aggregate(Days.None, (all, slot) => all | slot.Days)
                : tally.WholeDays;
        dropsDay = (days & running) == 0 && Week.Each.Contains(days);
        if (dropsDay)
        {
            folder.Options.Warn(
                $"The ridership is for {days}, but the timetable for {Week.Format(running)}. It is written to hold for every day."
            );
        }
        else if ((days & running) == 0)
        {
            folder.Options.Warn(
                $"The ridership is for {Week.Format(days)}, but the timetable for {Week.Format(running)}."
            );
        }
        var usable = (days & running) == 0 ? days : days & running;
        if (!dropsDay && (usable & scenario.Day) == 0 && tally.Slots.Any(slot => slot.Days != Days.All))
            NewDay = usable.Split().First();
        NoteTimes(request);
    }

    /// <summary>What was assumed.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The <c>period.day</c> to change to, if the scenario's has no ridership.</summary>
    public Days? NewDay { get; }

    /// <summary>Returns the passengers written for each day.</summary>
    public SortedDictionary<Days, double> Write()
    {
        var written = new SortedDictionary<Days, double>();
        var target = Path.Combine(folder.Root, Demand.File);
        using var files = new StagedFiles(folder.Root);
        files.Add(
            new Sheet(Demand.File, ["day", "origin", "destination", "start", "end", "passengers"], Rows(written))
        );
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
        return written;
    }

    private IEnumerable<object?[]> Rows(SortedDictionary<Days, double> written)
    {
        var journeys = times is { IsExit: true } ? new JourneyTimes(scenario.Network) : null;
        var clocks = new string?[2 * Clock.Latest];
        string Text(int time) => clocks[time] ??= Clock.Short(time);
        var opens = scenario.Start;
        var closes = scenario.End;
        var outside = 0.0;
        foreach (var slot in tally.Slots.OrderBy(slot => (slot.Days, slot.Start, slot.End)))
        {
            var days = dropsDay ? Days.All : slot.Days;
            var width = slot.End - slot.Start ?? times!.Interval;
            var sum = 0.0;
            var day = Week.Format(days);
            foreach (var (origin, destination, passengers) in tally.Flows(slot))
            {
                var start = Math.Max(0, slot.Start - ((journeys?.Between(origin, destination) ?? 0) + 30) / 60 * 60);
                sum += passengers;
                outside +=
                    passengers
                    * (1 - Math.Max(0, Math.Min(start + width, closes) - Math.Max(start, opens)) / (double)width);
                // Whole numbers print several times faster as such.
                var count = double.IsInteger(passengers) ? (long)passengers : (object)Math.Round(passengers, 6);
                yield return
                [
                    day,
                    scenario.Network.Stations[origin].Id,
                    scenario.Network.Stations[destination].Id,
                    Text(start),
                    Text(start + width),
                    count,
                ];
            }
            written[days] = written.GetValueOrDefault(days) + sum;
        }
        if (outside >= 1)
        {
            Notes.Add(
                $"{outside:N0} passengers enter outside the period, {Clock.Short(opens)} to {Clock.Short(closes)}, and count only if it is widened."
            );
        }
    }

    /// <summary>A timetable that runs round the clock from 00:00 carries the small hours on their own date.</summary>
    private int DayStarts()
    {
        int Leaving(int from) =>
            scenario.Timetable.Count(trip =>
                trip.Calls[0].Departure >= from && trip.Calls[0].Departure < from + UsualDayStart
            );
        if (Leaving(0) <= Leaving(Clock.Day))
            return UsualDayStart;
        Notes.Add("The timetable's day starts at midnight, so the ridership's does too. --day-starts changes this.");
        return 0;
    }

    /// <summary>
    /// The period. If that is a whole day, without its fringes, when too few trains run to get everybody home.
    /// </summary>
    private (int, int) ServiceHours()
    {
        List<int> departures = [.. scenario.Timetable.Select(trip => trip.Calls[0].Departure / 60 * 60)];
        var start = Math.Max(scenario.Start, departures.Quantile(0.01) ?? 0);
        var end = Math.Min(scenario.End, departures.Quantile(0.97) ?? 0);
        return start < end && scenario.End - scenario.Start > Clock.Day / 2
            ? (start, end)
            : (scenario.Start, scenario.End);
    }

    private TimeZoneInfo Zone(RidershipRequest request)
    {
        var name = request.TimeZone
            ?? folder
                .Optional(FeedSource.Agencies, row => FeedSource.Cells(row, FeedSource.Agencies))
                ?.FirstOrDefault()
                ?[3];
        if (name is null || !TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            throw new InputException(
                new(path),
                $"its times are in UTC, and {(name is null ? "the scenario has no time zone" : $"this machine has no time zone '{name}'")}",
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
        var cost =
            $"no station matches {stations.UnmatchedNames:N0} of the names, which affects {tally.Unmatched:#,0.#} passengers "
            + $"({100 * tally.Unmatched / (tally.Unmatched + tally.Kept):0.0}%)";
        if (!drop)
        {
            throw new InputException([
                .. stations.Faults(),
                new(
                    new(path),
                    cost,
                    "Match them with --aliases FILE (columns station,alias), or leave them out with --drop-unmatched"
                ),
            ]);
        }

        stations.Faults().ForEach(fault => folder.Options.Warn($"{fault}"));
        Notes.Add($"Left out as asked: {cost}.");
    }

    private void NoteTimes(RidershipRequest request)
    {
        if (times is { HasTime: true })
        {
            Notes.Add(
                times.IsExit ? "The times are exits, so each row is moved back by its journey time."
                : request.TimeIsExit is null ? "The times are taken as entries. If they are exits, give --time-is exit."
                : "The times of entry are used as they stand."
            );
        }
        if (tally.Slots.Any(slot => slot.End is null) && request.Interval is null)
            Notes.Add($"Each row counts over {times!.Interval / 60} minutes. --interval changes this.");
        if (tally.DayStarts > 0 && tally.Slots.Any(slot => slot.IsSmallHours))
            Notes.Add($"Times before {Clock.Short(tally.DayStarts)} belong to the previous service day.");
        if (tally.ByDate.Count == 0)
            return;
        Notes.Add(
            $"Took {FeedService.Describe((tally.ByDate.Keys.Min(), tally.ByDate.Keys.Max()))}"
                + (
                    tally.ByDate.Keys.CountBy(Week.Of).Any(day => day.Value > 1)
                        ? ", averaged by day of the week. --week-of, --from and --to choose fewer dates."
                        : "."
                )
        );
        foreach (var dates in tally.ByDate.GroupBy(date => Week.Of(date.Key)))
        {
            if (
                dates
                    .Where(date => date.Value < dates.Max(other => other.Value) / 2)
                    .Select(date => Dates.Format(date.Key))
                    .Order()
                    .ToList()
                is [_, ..] thin
            )
            {
                folder.Options.Warn(
                    $"{Names.Some(thin)}: under half the passengers of another {dates.Key}. A holiday or a part of a day lowers the average."
                );
            }
        }
    }
}
