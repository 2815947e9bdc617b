using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Cli;

internal static class ImportGtfsCommand
{
    private const int LongestDwell = 600;
    private static readonly Argument<string> Feed = new("FEED") { Description = "A GTFS feed, as a zip or a folder." };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The scenario's folder.",
        HelpName = "SCENARIO",
        Required = true,
    };
    private static readonly Option<string[]> Route = new("--route", "--routes")
    {
        Description = "Takes only these routes, by id or name. Repeatable.",
        HelpName = "A,B",
    };
    private static readonly Option<string[]> Type = new("--route-type")
    {
        Description = "GTFS numbers, or tram, metro, rail, bus … Default: all on rails.",
        HelpName = "A,B",
    };
    private static readonly Option<int?> Dwell = new("--dwell")
    {
        Description = $"The dwell where the feed has none. Default: {FeedRequest.UsualDwell}.",
        HelpName = "SECONDS",
    };
    private static readonly Option<bool> KeepBuses = new("--keep-buses")
    {
        Description = "Takes trips of a rail route for trains, even if they look like replacement buses.",
    };
    private static readonly Option<bool> SkipFaulty = new("--skip-faulty-trips")
    {
        Description = "Leaves out trips whose times make no sense.",
    };
    private static readonly Option<bool> LinePlan = new("--line-plan")
    {
        Description = "Also writes line_plan.csv, with the week's periodic, daily and weekly trains, for solve week.",
    };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Writes a scenario's stations, lines, timetable and settings from a GTFS feed. "
                + "Without a date it takes an ordinary week.",
            "import gtfs feed.zip --out metro --week-of 2025-08-04"
        );
        var command = new Command("gtfs", description)
        {
            Feed,
            Out,
            DateOptions.Date,
            DateOptions.WeekOf,
            Route,
            Type,
            Dwell,
            SkipFaulty,
            KeepBuses,
            LinePlan,
            ScenarioOptions.Set,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var request = Request(parsed);
        var given = SettingsReader.Override(Settings.Defaults, parsed.GetValue(ScenarioOptions.Set) ?? []);

        var folder = parsed.GetPath(Out);
        var import = new FeedImport(parsed.GetRequiredValue(Feed), request, given, Terminal.Warn);
        import.Write(folder, Terminal.Warn);
        Terminal.Result(
            $"{import.Name}: {import.Network.Stations.Length:N0} stations, "
                + $"{import.Network.Lines().Length} lines and {import.Timetable.Length:N0} trips, in {folder}."
        );
        import.Notes.ForEach(note => Terminal.Result($"- {note}"));
        Terminal.Say($"Next: railgrid import demand FILE --into {folder}");
        return ExitCode.Done;
    }

    private static FeedRequest Request(ParseResult parsed)
    {
        var dates = DateOptions.Range(parsed);
        if (parsed.GetValue(LinePlan) && dates is not null && dates.Value.First == dates.Value.Last)
        {
            throw new InputException(
                new(DateOptions.Date.Name),
                "a line plan needs a whole week",
                "Give --week-of instead"
            );
        }
        return new FeedRequest
        {
            Dates = dates,
            Routes = Items(parsed.GetValue(Route)),
            Types = Items(parsed.GetValue(Type)),
            Dwell = parsed.GetWithin(Dwell, 0, LongestDwell, "seconds") ?? FeedRequest.UsualDwell,
            SkipFaultyTrips = parsed.GetValue(SkipFaulty),
            KeepsBuses = parsed.GetValue(KeepBuses),
            LinePlan = parsed.GetValue(LinePlan),
        };
    }

    /// <summary>Of an option that may be repeated, and may list several values with commas.</summary>
    private static string[] Items(string[]? lists) =>
        string.Join(',', lists ?? [])
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
