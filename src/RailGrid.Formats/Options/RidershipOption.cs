using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The options that say how ridership is to be read.</summary>
internal static class RidershipOption
{
    public static readonly InputOption Entries = new(
        "entries",
        "Entries",
        "Entries by station, from which the journeys are estimated. One file may hold the exits too.",
        "FILE"
    )
    {
        Kind = OptionKind.File,
        IsRepeatable = true,
    };

    public static readonly InputOption Exits = new(
        "exits",
        "Exits",
        "Exits by station, to go with the entries. They make the estimate much better.",
        "FILE"
    )
    {
        Kind = OptionKind.File,
        IsRepeatable = true,
    };

    public static readonly InputOption Survey = new(
        "survey",
        "Survey",
        "Journeys of any date or scale, whose pattern the estimate keeps.",
        "FILE"
    )
    {
        Kind = OptionKind.File,
    };

    public static readonly InputOption Aliases = new(
        "aliases",
        "Other names of stations",
        "A table with the columns station and alias.",
        "FILE"
    )
    {
        Kind = OptionKind.File,
        IsRepeatable = true,
    };

    public static readonly InputOption DropUnmatched = new(
        "drop-unmatched",
        "Leave out unknown stations",
        "Leaves out the passengers of names that match no station, where the import would otherwise stop."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption TimeIs = new(
        "time-is",
        "The ridership’s times are",
        "Exits are moved back by the quickest ride, with its walks."
    )
    {
        Choices = ["entry", "exit"],
        Unset = "entry, unless the only time is headed as an exit",
    };

    public static readonly InputOption Add = new(
        "add",
        "Keep other days",
        "Keeps the scenario's demand on the days that the files lack."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption Column = new(
        "column",
        "Columns",
        $"Names a column, or none. The roles are {Headings.RoleWords}.",
        "ROLE=HEADING"
    )
    {
        IsRepeatable = true,
        Unset = "found by usual names, or by their values",
    };

    public static readonly InputOption Header = new(
        "header",
        "Header",
        "The columns of a file that has no header, in order.",
        "A,B"
    );

    public static readonly InputOption Sheet = new("sheet", "Sheets", "A workbook's sheet to read.", "NAME")
    {
        IsRepeatable = true,
        Unset = "the only one with ridership, or all if their names are days",
    };

    public static readonly InputOption AllSheets = new(
        "all-sheets",
        "Read all sheets",
        "Reads every sheet that has ridership."
    )
    {
        Kind = OptionKind.Flag,
    };

    public static readonly InputOption Rows = new(
        "rows",
        "A matrix’s rows are",
        "Whether the stations down the side are where passengers enter or leave."
    )
    {
        Choices = ["origin", "destination", "entry", "exit"],
        Unset = "as its labels say, or else origin",
    };

    public static readonly InputOption Days = new(
        "days",
        "Days that it stands for",
        "For a file without dates.",
        "Mon-Fri"
    )
    {
        Unset = "all",
    };

    public static readonly InputOption DayType = new(
        "day-type",
        "Kinds of day",
        "The days that a value, a heading, a sheet or a file stands for.",
        "NAME=Mon-Fri"
    )
    {
        IsRepeatable = true,
        Unset = "the usual names in several languages",
    };

    public static readonly InputOption Hours = new(
        "hours",
        "Hours that it stands for",
        "For a file without times. Its passengers enter evenly.",
        "07:00-10:00"
    )
    {
        Unset = "the period, or the hours in which trains run",
    };

    public static readonly InputOption Period = new(
        "period",
        "Named periods",
        "The hours of a period that the file only names.",
        "NAME=07:00-10:00"
    )
    {
        IsRepeatable = true,
        Unset = "the hours in its name",
    };

    public static readonly InputOption Where = new(
        "where",
        "Rows to keep",
        "Reads only the rows with these values.",
        "HEADING=A,B"
    )
    {
        IsRepeatable = true,
    };

    public static readonly InputOption Skip = new(
        "skip",
        "Rows to leave out",
        "Leaves out the rows with these values.",
        "HEADING=A,B"
    )
    {
        IsRepeatable = true,
    };

    public static readonly InputOption Sum = new(
        "sum",
        "Add up across",
        "Adds rows up across a column, or across each sheet or file.",
        "HEADING"
    )
    {
        IsRepeatable = true,
        Unset = "fare classes, gates and the like",
    };

    public static readonly InputOption Average = new(
        "average",
        "Average across",
        "Takes the mean across a column, or across each sheet or file.",
        "HEADING"
    )
    {
        IsRepeatable = true,
    };

    public static readonly InputOption CountsAre = new(
        "counts-are",
        "A month’s counts are",
        "Its totals, or those of its average day."
    )
    {
        Choices = ["totals", "averages"],
        Unset = "as their heading says",
    };

    public static readonly InputOption DivideBy = new(
        "divide-by",
        "Days counted",
        "The number of days that the counts are the total of.",
        "22"
    )
    {
        Unset = "1",
    };

    public static readonly InputOption Suppressed = new(
        "suppressed",
        "Withheld counts",
        "What a count such as <5, * or n/a stands for.",
        "2.5"
    )
    {
        Unset = "they stop the import",
    };

    public static readonly InputOption TapIn = new("tap-in", "Codes of an entry", "In a log of taps.", "A,B")
    {
        IsRepeatable = true,
        Unset = "in, entry and their like",
    };

    public static readonly InputOption TapOut = new(
        "tap-out",
        "Codes of an exit",
        "In a log of taps. Rows with neither code are left out.",
        "A,B"
    )
    {
        IsRepeatable = true,
        Unset = "out, exit and their like",
    };

    public static readonly InputOption Interval = new(
        "interval",
        "Minutes that a row counts",
        "Or into which single journeys are gathered.",
        "MINUTES"
    )
    {
        Kind = OptionKind.Whole,
        Unset = "as the times show, up to 60; 15 for taps",
    };

    public static readonly InputOption DayStarts = new(
        "day-starts",
        "The day starts at",
        "Earlier times belong to the day before.",
        "HH:MM"
    )
    {
        Unset = "03:00, or 00:00 if the timetable runs from midnight",
    };

    public static readonly InputOption TimeZone = new(
        "time-zone",
        "Time zone",
        "Where to read times that are marked as UTC.",
        "ZONE"
    )
    {
        Unset = "the feed's",
    };

    public static readonly InputOption[] All =
    [
        Entries,
        Exits,
        Survey,
        Aliases,
        DropUnmatched,
        TimeIs,
        DateOption.Date,
        DateOption.WeekOf,
        DateOption.From,
        DateOption.To,
        Add,
        Column,
        Header,
        Sheet,
        AllSheets,
        Rows,
        Days,
        DayType,
        Hours,
        Period,
        Where,
        Skip,
        Sum,
        Average,
        CountsAre,
        DivideBy,
        Suppressed,
        TapIn,
        TapOut,
        Interval,
        DayStarts,
        TimeZone,
    ];

    public static RidershipFiles Files(string[] journeys, GivenOptions given) =>
        new(journeys)
        {
            Entries = given.Each(Entries),
            Exits = given.Each(Exits),
            Survey = given.Text(Survey),
        };

    public static RidershipRequest Request(GivenOptions given)
    {
        if (given.Each(TapIn).Length == 0 != (given.Each(TapOut).Length == 0))
            throw new InputException(given.Where(TapIn), $"it goes with {TapOut.Named}", "Give both");
        return new RidershipRequest
        {
            TimeIsExit = given.Read<bool>(TimeIs, word => word == "exit"),
            Aliases = given.Each(Aliases),
            DropUnmatched = given.IsOn(DropUnmatched),
            Columns = given.Each(Column),
            Header = given.Text(Header)?.Split(','),
            Sheets = given.Each(Sheet),
            AllSheets = given.IsOn(AllSheets),
            RowsAreExits = given.Read<bool>(Rows, word => word is "destination" or "exit"),
            Dates = DateOption.Range(given),
            Days = given.Days(Days),
            Hours = given.Read(Hours, ParseHours),
            Interval = Clock.Minute * given.Within(Interval, 1, Clock.Day / Clock.Minute, "minutes"),
            DayStarts = given.Read(DayStarts, ParseTimeOfDay),
            TimeZone = given.Text(TimeZone),
            Where = given.Each(Where),
            Skip = given.Each(Skip),
            Sum = given.Each(Sum),
            Average = given.Each(Average),
            Periods = given.Each(Period),
            DayTypes = given.Each(DayType),
            TapIn = given.Items(TapIn),
            TapOut = given.Items(TapOut),
            Suppressed = given.Read(Suppressed, text => NumberFrom(0, text)),
            AreTotals = given.Read<bool>(CountsAre, word => word == "totals"),
            DivideBy = given.Read(DivideBy, text => NumberFrom(0.001, text)),
            KeepsOtherDays = given.IsOn(Add),
        };
    }

    private static double? NumberFrom(double least, string text) =>
        CountCells.Roughly(text) is { } number && number >= least ? number : null;

    private static TimeRange? ParseHours(string text) =>
        MomentColumn.Parse(text) is { End: { } end } range && end > range.Time ? new TimeRange(range.Time, end) : null;

    private static int? ParseTimeOfDay(string text) =>
        Clock.TryParse(text, out var time) && time < Clock.Day ? time : null;
}
