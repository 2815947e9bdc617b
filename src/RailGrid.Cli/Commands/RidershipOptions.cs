using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>The options that say how a ridership file is to be read.</summary>
internal static class RidershipOptions
{
    private static readonly Option<string> TimeIs = new Option<string>("--time-is")
    {
        Description = "Exits are moved back by their journey time. Default: entry.",
    }.AcceptOnlyFromAmong("entry", "exit");
    private static readonly Option<string> Aliases = new("--aliases")
    {
        Description = "Other names of stations, in the columns station,alias.",
        HelpName = "FILE",
    };
    private static readonly Option<bool> Drop = new("--drop-unmatched")
    {
        Description = "Leaves out the passengers of names that match no station.",
    };
    private static readonly Option<string[]> Columns = new("--column")
    {
        Description = $"Names a column, or none. Repeatable. Roles: {Headings.RoleWords}.",
        HelpName = "ROLE=HEADING",
    };
    private static readonly Option<string> Header = new("--header")
    {
        Description = "The columns of a file that has no header.",
        HelpName = "A,B",
    };
    private static readonly Option<string[]> Sheets = Repeatable("--sheet", "NAME", "A workbook's sheet.");
    private static readonly Option<bool> AllSheets = new("--all-sheets")
    {
        Description = "Reads every sheet that has ridership. Those named after their days need no option.",
    };
    private static readonly Option<string> Rows = new Option<string>("--rows")
    {
        Description = "What a matrix's rows are. Default: as its labels say, else origin.",
    }.AcceptOnlyFromAmong("origin", "destination", "entry", "exit");
    private static readonly Option<string> OnDays = new("--days")
    {
        Description = "The days that a file without dates stands for. Default: all.",
        HelpName = "Mon-Fri",
    };
    private static readonly Option<string> Hours = new("--hours")
    {
        Description = "The hours that a file without times stands for. Default: the period.",
        HelpName = "07:00-10:00",
    };
    private static readonly Option<int?> Interval = new("--interval")
    {
        Description = "How long a row counts over. Default: as the times show; 15 for taps.",
        HelpName = "MINUTES",
    };
    private static readonly Option<string> DayStarts = new("--day-starts")
    {
        Description = "Earlier times belong to the day before. Default: 03:00.",
        HelpName = "HH:MM",
    };
    public static readonly Option<string> Zone = new("--time-zone")
    {
        Description = "Where to read times marked as UTC. Default: the feed's zone.",
        HelpName = "ZONE",
    };
    public static readonly Option<string[]> Where = Repeatable("--where", "HEADING=A,B", "Reads only such rows.");
    public static readonly Option<string[]> Skip = Repeatable("--skip", "HEADING=A,B", "Leaves such rows out.");
    private static readonly Option<string[]> Sum = Repeatable(
        "--sum",
        "HEADING",
        "Adds rows up across a column, or across each sheet or file."
    );
    private static readonly Option<string[]> Average = Repeatable(
        "--average",
        "HEADING",
        "Takes the mean across a column, or across each sheet or file."
    );
    private static readonly Option<string[]> Periods = Repeatable(
        "--period",
        "NAME=07:00-10:00",
        "The hours of a named period."
    );
    private static readonly Option<string[]> DayTypes = Repeatable(
        "--day-type",
        "NAME=Mon-Fri",
        "The days that a value, a heading, a sheet or a file stands for."
    );
    private static readonly Option<string[]> TapIn = Repeatable("--tap-in", "A,B", "The codes of an entry.");
    private static readonly Option<string[]> TapOut = Repeatable(
        "--tap-out",
        "A,B",
        "The codes of an exit. Rows with any other code are left out."
    );
    private static readonly Option<string> Suppressed = new("--suppressed")
    {
        Description = "What a withheld count, such as <5 or *, stands for.",
        HelpName = "2.5",
    };
    private static readonly Option<string> CountsAre = new Option<string>("--counts-are")
    {
        Description =
            "Whether the counts of a month are its totals, or its average day's. Default: as their heading says.",
    }.AcceptOnlyFromAmong("totals", "averages");
    private static readonly Option<string> DivideBy = new("--divide-by")
    {
        Description = "The number of days that the counts are the total of.",
        HelpName = "22",
    };
    private static readonly Option<bool> Add = new("--add")
    {
        Description = "Keeps the scenario's demand on the days that the files lack.",
    };

    public static IEnumerable<Option> All =>
        [
            TimeIs,
            Aliases,
            Drop,
            Add,
            DateOptions.Date,
            DateOptions.WeekOf,
            DateOptions.From,
            DateOptions.To,
            Columns,
            Header,
            Sheets,
            AllSheets,
            Rows,
            OnDays,
            DayTypes,
            Hours,
            Periods,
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
            Zone,
        ];

    public static Option<string[]> Repeatable(string name, string helpName, string description) =>
        new(name) { Description = $"{description} Repeatable.", HelpName = helpName };

    /// <summary>Any word is taken for a file, so a misspelt option would be too.</summary>
    public static string[] Files(ParseResult parsed, Argument<string[]> argument)
    {
        var paths = parsed.GetValue(argument) ?? [];
        var unknown = Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path));
        var known = parsed.CommandResult.Command.Options.Select(option => option.Name);
        return unknown is null
            ? paths
            : throw new InputException(new(unknown), "this is not an option", Spelling.Suggest(unknown, known));
    }

    public static RidershipRequest Request(ParseResult parsed)
    {
        T? Read<T>(Option<string> option, Func<string, T?> parse)
            where T : struct
        {
            if (parsed.GetValue(option) is not { } text)
                return null;
            return parse(text)
                ?? throw new InputException(
                    new(option.Name),
                    $"'{text}' cannot be read",
                    $"Write it as {option.HelpName}"
                );
        }
        string[] Each(Option<string[]> option) => parsed.GetValue(option) ?? [];
        string[] Codes(Option<string[]> option) => [.. Each(option).SelectMany(list => list.Split(','))];
        if (Each(TapIn).Length == 0 != (Each(TapOut).Length == 0))
            throw new InputException(new(TapIn.Name), "it goes with --tap-out", "Give both");
        return new RidershipRequest
        {
            TimeIsExit = Read<bool>(TimeIs, word => word == "exit"),
            Aliases = parsed.GetValue(Aliases),
            DropUnmatched = parsed.GetValue(Drop),
            Columns = Each(Columns),
            Header = parsed.GetValue(Header)?.Split(','),
            Sheets = Each(Sheets),
            AllSheets = parsed.GetValue(AllSheets),
            RowsAreExits = Read<bool>(Rows, word => word is "destination" or "exit"),
            Dates = DateOptions.Range(parsed),
            Days = Read<Days>(OnDays, text => Week.TryParse(text, out var days) ? days : null),
            Hours = Read(Hours, ParseHours),
            Interval = Clock.Minute * parsed.GetWithin(Interval, 1, Clock.Day / Clock.Minute, "minutes"),
            DayStarts = Read(DayStarts, ParseTimeOfDay),
            TimeZone = parsed.GetValue(Zone),
            Where = Each(Where),
            Skip = Each(Skip),
            Sum = Each(Sum),
            Average = Each(Average),
            Periods = Each(Periods),
            DayTypes = Each(DayTypes),
            TapIn = Codes(TapIn),
            TapOut = Codes(TapOut),
            Suppressed = Read(Suppressed, text => NumberFrom(0, text)),
            AreTotals = Read<bool>(CountsAre, word => word == "totals"),
            DivideBy = Read(DivideBy, text => NumberFrom(0.001, text)),
            KeepsOtherDays = parsed.GetValue(Add),
            WritesGuesses = true,
        };
    }

    private static double? NumberFrom(double least, string text) =>
        CountCells.Roughly(text) is { } number && number >= least ? number : null;

    private static TimeRange? ParseHours(string text) =>
        MomentColumn.Parse(text) is { End: { } end } range && end > range.Time ? new TimeRange(range.Time, end) : null;

    private static int? ParseTimeOfDay(string text) =>
        Clock.TryParse(text, out var time) && time < Clock.Day ? time : null;
}
