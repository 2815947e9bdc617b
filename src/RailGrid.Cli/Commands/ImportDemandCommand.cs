using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportDemandCommand
{
    private static readonly Argument<string> Ridership = new("FILE")
    {
        Description = "Counts, a matrix or taps, as CSV, gzip, xlsx, xls or Parquet.",
    };
    private static readonly Option<string> Into = new("--into")
    {
        Description = "The scenario whose demand.csv is written.",
        HelpName = "SCENARIO",
        Required = true,
    };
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
    private static readonly Option<string> Sheet = new("--sheet")
    {
        Description = "The workbook's sheet.",
        HelpName = "NAME",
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
    private static readonly Option<string> Zone = new("--time-zone")
    {
        Description = "Where to read times marked as UTC. Default: the feed's zone.",
        HelpName = "ZONE",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Writes a scenario's demand from a ridership file. Several dates are averaged by day of the week.",
            "import demand ridership.xlsx --into metro --time-is exit --aliases aliases.csv"
        );
        var command = new Command("demand", description)
        {
            Ridership,
            Into,
            TimeIs,
            Aliases,
            Drop,
            DateOptions.Date,
            DateOptions.WeekOf,
            DateOptions.From,
            DateOptions.To,
            Columns,
            Header,
            Sheet,
            Rows,
            OnDays,
            Hours,
            Interval,
            DayStarts,
            Zone,
            ScenarioOptions.Set,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var folder = new ScenarioFolder(
            parsed.GetPath(Into),
            parsed.GetValue(ScenarioOptions.Set) ?? [],
            Terminal.Warn
        );
        var import = new RidershipImport(parsed.GetRequiredValue(Ridership), folder, Request(parsed));
        var written = import.Write();
        var byDay = written.Select(day => $"{Describe(day.Key)} {day.Value:#,0.##}");
        var path = Path.Combine(folder.Root, Demand.File);
        Terminal.Result($"Wrote {written.Values.Sum():#,0.##} passengers to {path}: {string.Join("; ", byDay)}.");
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        return ExitCode.Done;
    }

    private static string Describe(Days days) => days == Days.All ? "every day" : Week.Format(days);

    private static RidershipRequest Request(ParseResult parsed)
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
        return new RidershipRequest
        {
            TimeIsExit = Read<bool>(TimeIs, word => word == "exit"),
            Aliases = parsed.GetValue(Aliases),
            DropUnmatched = parsed.GetValue(Drop),
            Columns = parsed.GetValue(Columns) ?? [],
            Header = parsed.GetValue(Header)?.Split(','),
            Sheet = parsed.GetValue(Sheet),
            RowsAreExits = Read<bool>(Rows, word => word is "destination" or "exit"),
            Dates = DateOptions.Range(parsed),
            Days = Read<Days>(OnDays, text => Week.TryParse(text, out var days) ? days : null),
            Hours = Read(Hours, ParseHours),
            Interval = Clock.Minute * parsed.GetWithin(Interval, 1, Clock.Day / Clock.Minute, "minutes"),
            DayStarts = Read(DayStarts, ParseTimeOfDay),
            TimeZone = parsed.GetValue(Zone),
        };
    }

    private static TimeRange? ParseHours(string text) =>
        MomentColumn.Parse(text) is { End: { } end } range && end > range.Time ? new TimeRange(range.Time, end) : null;

    private static int? ParseTimeOfDay(string text) =>
        Clock.TryParse(text, out var time) && time < Clock.Day ? time : null;
}
