using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Turns ridership files into a scenario's <c>demand.csv</c>.</summary>
internal sealed class RidershipImport
{
    private const int UsualDayStart = 3 * Clock.Hour;

    /// <summary>What messages call the files together.</summary>
    private readonly string path;
    private readonly ScenarioFolder folder;
    private readonly Scenario scenario;
    private readonly RidershipRequest request;
    private readonly Ledger ledger;

    /// <summary>The journeys, or the entries from which they are estimated.</summary>
    private readonly Tally tally;
    private readonly GateImport? gates;

    /// <summary>One day's ridership, for a timetable that has other days only, holds for every day.</summary>
    private bool dropsDay;

    public RidershipImport(RidershipFiles files, ScenarioFolder folder, RidershipRequest request)
    {
        this.folder = folder;
        this.request = request;
        path = Names.Some(files.All.Distinct(), 3);
        files.RequireOneKind();
        var network = folder.ReadNetwork();
        var today = folder.ReadToday(network);
        var noTables = new Dictionary<string, Table>();
        scenario = new Scenario(folder.Settings, network, Demand.EveryDay([]), today, noTables).With(folder.Settings);
        var stations = new StationMatcher(folder, scenario.Network, request.Aliases);
        var context = Context(request, stations, Notes);
        Aliases = [.. stations.Aliases];

        ledger = Read(files, context);
        tally = ledger.HasGateCounts ? ledger.Entries : ledger.Journeys;
        var survey = files.Survey is { } surveyed ? ReadSurvey(surveyed, stations) : null;
        RequireOptionsApply(files);
        ReportUnmatched(
            stations,
            [ledger.Journeys, ledger.Entries, ledger.Exits, .. survey is null ? [] : new[] { survey }]
        );
        RequirePassengers();
        FitDaysToTimetable();
        NoteTimes(context);
        NoteDates();
        if (ledger.HasGateCounts)
            gates = new GateImport(ledger, survey, scenario, context);
    }

    /// <summary>What was assumed.</summary>
    public List<Phrase> Notes { get; } = [];

    /// <summary>The other names of stations that it was given.</summary>
    public List<GuessedAlias> Aliases { get; }

    /// <summary>The <c>period.day</c> to change to, if the scenario's has no ridership.</summary>
    public Days? NewDay { get; private set; }

    /// <summary>Returns the passengers written for each day.</summary>
    public SortedDictionary<Days, double> Write()
    {
        var flows = gates?.Flows ?? DemandRows.Of(tally, new JourneyTimes(scenario.Network));
        var writer = new DemandWriter(folder, scenario, Notes)
        {
            KeptDays = request.KeepsOtherDays ? Days.All & ~tally.CountedDays : Days.None,
            NewDay = NewDay,
            EstimatedFrom = gates?.Source,
        };
        if (request.KeepsOtherDays)
            flows = flows.Where(flow => (flow.Days & tally.CountedDays) != 0);
        return writer.Write(dropsDay ? flows.Select(flow => flow with { Days = Days.All }) : flows);
    }

    private static Ledger Read(RidershipFiles files, RidershipContext context)
    {
        var ledger = new Ledger(context) { TakesOnlyUsualGate = files.Exits.Length > 0 };
        var reader = new RidershipReader(ledger, context);
        reader.Read(files.Journeys);
        reader.Read(files.Entries, Gate.Entry);
        reader.Read(files.Exits, Gate.Exit);
        reader.RequireColumnsOfOptions();
        ledger.Taps.PairInto(ledger.Journeys);
        if (context.Counts.Withheld > 0)
        {
            context.Note(
                $"Took each of {context.Counts.Withheld:N0} suppressed counts as {context.Request.Suppressed}."
            );
        }

        return ledger;
    }

    private RidershipContext Context(RidershipRequest asked, StationMatcher stations, List<Phrase> notes) =>
        new(asked, folder.Options, stations, notes)
        {
            Hours = asked.Hours ?? ServiceHours(),
            DayStarts = asked.DayStarts ?? DayStarts(),
            Zone = new(() => folder.Zone(request.TimeZone, path, Notes.Add)),
        };

    /// <summary>Only its pattern counts, so the options that say when and which rows are not for it.</summary>
    private Tally ReadSurvey(string survey, StationMatcher stations)
    {
        var asked = new RidershipRequest
        {
            RowsAreExits = request.RowsAreExits,
            Suppressed = request.Suppressed,
            Periods = request.Periods,
            DayTypes = request.DayTypes,
            DayStarts = 0,
        };
        var read = Read(new RidershipFiles(survey), Context(asked, stations, notes: []));
        if (read.Journeys.Kept + read.Journeys.Unmatched == 0)
        {
            throw new InputException(
                new(survey),
                "the survey has no journeys",
                "Give a matrix, or a table of origins and destinations"
            );
        }

        return read.Journeys;
    }

    /// <summary>A timetable that runs round the clock from 00:00 carries the small hours on their own date.</summary>
    private int DayStarts()
    {
        var departures = Array.ConvertAll(scenario.Timetable, trip => trip.Calls[0].Departure);
        int InSmallHours(int midnight) => departures.Count(time => time >= midnight && time < midnight + UsualDayStart);
        if (InSmallHours(0) <= InSmallHours(Clock.Day))
            return UsualDayStart;
        Notes.Add(
            $"The timetable's day starts at midnight, so the ridership's does too. "
                + $"{RidershipOption.DayStarts.Named} changes this."
        );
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

    private void RequireOptionsApply(RidershipFiles files)
    {
        if (ledger.HasGateCounts && ledger.Journeys.Kept > 0)
            throw new InputException(new(path), "there are both journeys and counts by station", "Import one kind");
        if (!ledger.HasGateCounts && (files.Entries.Length > 0 || ledger.Exits.Kept > 0))
        {
            throw new InputException(
                new(path),
                "no entries are counted",
                $"Give them with {RidershipOption.Entries.Given("FILE")}"
            );
        }
        if (files.Exits.Length > 0 && ledger.Exits.Kept + ledger.Exits.Unmatched == 0)
        {
            throw new InputException(
                new(files.Exits[0]),
                "no exits are counted",
                $"Check the file and the dates, or leave {RidershipOption.Exits.Named} out"
            );
        }

        if (ledger.HasGateCounts && request.TimeIsExit is not null)
        {
            throw new InputException(
                RidershipOption.TimeIs.Where,
                "gate counts have their own times",
                "Leave the option out"
            );
        }
        if (request.Dates is not null && tally.Seen.Count == 0)
        {
            throw new InputException(
                new(path),
                "it has no dates to choose from",
                $"Say which days it stands for with {RidershipOption.Days.Named}"
            ).Coded(FaultCodes.NoSuchDates);
        }
        if (request.Days is not null && tally.Seen.Count > 0)
        {
            throw new InputException(
                RidershipOption.Days.Where,
                "the file has dates of its own",
                $"Choose among them with {DateOption.Date.Named}, {DateOption.WeekOf.Named}, "
                    + $"{DateOption.From.Named} and {DateOption.To.Named}"
            );
        }
        if (request.Hours is not null && ledger.Times.Count > 0)
        {
            throw new InputException(
                RidershipOption.Hours.Where,
                "the file has times of its own",
                "Leave the option out"
            );
        }
    }

    private void ReportUnmatched(StationMatcher stations, Tally[] tallies)
    {
        var counted = ledger.HasGateCounts ? "entries and exits" : "passengers";
        if (stations.WithoutTrains is [_, ..] closed)
        {
            folder.Options.Warn(
                $"{stations.LostForLackOfTrains:#,0.#} {counted} are left out: no train of the imported timetable "
                    + $"calls at {Names.Some(closed)}. If trains should, import the feed for another date."
            );
        }
        if (stations.UnmatchedNames == 0)
            return;
        var unmatched = tallies.Sum(one => one.Unmatched) - stations.LostForLackOfTrains;
        var percent = 100 * unmatched / (unmatched + tallies.Sum(one => one.Kept));
        var cost =
            $"no station matches {stations.UnmatchedNames:N0} of the names, "
            + $"which affects {unmatched:#,0.#} "
            + $"{counted} ({percent:0.0}%)";
        if (request.DropUnmatched)
        {
            stations.Faults().ForEach(fault => folder.Options.Warn(fault.InWords));
            Notes.Add($"Left out as asked: {cost}.");
            return;
        }

        var guesses = stations.Guesses();
        request.OnUnmatched?.Invoke(guesses, stations.AtABlank);
        Phrase match = $"Match them with {RidershipOption.Aliases.Given("FILE")} (columns station,alias)";
        if (request.WritesGuesses && guesses.Exists(guess => guess.Passengers is not null))
        {
            var written = GuessedAlias.Write(guesses, folder.Root);
            match =
                $"The best guesses are in {written}: correct them, and give {RidershipOption.Aliases.Given(written)}";
        }
        var fault = new Fault(new(path), cost, $"{match}, or leave them out with {RidershipOption.DropUnmatched.Named}")
        {
            Code = FaultCodes.UnmatchedStations,
        };
        throw new InputException([.. stations.Faults(), fault]);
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
            ).Coded(FaultCodes.NoSuchDates);
        }
        throw new InputException(
            new(path),
            "it has no passengers between the scenario's stations",
            "Check the file, and the stations' names"
        ).Coded(FaultCodes.NoPassengers);
    }

    /// <summary>Sees to it that the scenario's day has both trains and passengers, as far as that can be had.</summary>
    private void FitDaysToTimetable()
    {
        var running = scenario.Timetable.Select(trip => trip.Days).DefaultIfEmpty(Days.All).Combined();
        var counted = tally.CountedDays;
        var usable = counted & running;
        if (usable == Days.None)
        {
            dropsDay = Week.Each.Contains(counted) && !request.KeepsOtherDays;
            var mismatch =
                $"The ridership is for {Week.Format(counted)}, but the timetable for {Week.Format(running)}.";
            folder.Options.Warn(dropsDay ? $"{mismatch} It is written to hold for every day." : mismatch);
            usable = counted;
        }
        var isByDay = !dropsDay && tally.Intervals.Any(interval => interval.Days != Days.All);
        var hasEarlierDay = request.KeepsOtherDays && scenario.Day != Days.None;
        if (isByDay && (usable & scenario.Day) == 0 && !hasEarlierDay)
            NewDay = usable.Split().First();
    }

    private void NoteTimes(RidershipContext context)
    {
        foreach (var times in ledger.Times)
        {
            if (times.IsExit)
            {
                context.Note("The times are exits, so each row is moved back by its journey time.");
            }
            else if (request.TimeIsExit is not null)
            {
                context.Note("The times of entry are used as they stand.");
            }
            else if (!ledger.HasGateCounts)
            {
                context.Note(
                    $"The times are taken as entries. If they are exits, give {RidershipOption.TimeIs.Given("exit")}."
                );
            }
            if (times.HasOpenEnds && request.Interval is null)
            {
                context.Note(
                    $"Each row counts over {times.Interval / Clock.Minute} minutes. "
                        + $"{RidershipOption.Interval.Named} changes this."
                );
            }
        }
        if (context.DayStarts > 0 && tally.Intervals.Any(interval => interval.IsSmallHours))
            Notes.Add($"Times before {Clock.Short(context.DayStarts)} belong to the previous service day.");
    }

    private void NoteDates()
    {
        var passengersOn = tally.ByDate;
        if (passengersOn.Count == 0)
            return;
        var weekdays = passengersOn.Keys.GroupBy(Week.Of).ToList();
        Phrase took = $"Took {DateRange.Around(passengersOn.Keys)}";
        if (weekdays.Exists(dates => dates.Count() > 1))
        {
            took =
                $"{took}, averaged by day of the week. {DateOption.WeekOf.Named}, "
                + $"{DateOption.From.Named} and {DateOption.To.Named} choose fewer dates";
        }
        Notes.Add($"{took}.");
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
