using System.CommandLine;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Planners.Crews;
using RailGrid.Reports;

namespace RailGrid.Cli;

internal static class CompareCommand
{
    private static readonly Argument<string> A = new("A")
    {
        Description = "A timetable's file, the folder of a plan or of a result, or today.",
    };

    private static readonly Argument<string> B = new("B") { Description = "The one that would take its place." };

    public static Command Create()
    {
        var description = ScenarioOptions.Describe(
            "Sets two timetables side by side on the scenario's demand, on time and with delays.",
            "compare examples/riverton today out/riverton --report compared.html"
        );
        var command = new Command("compare", description)
        {
            ScenarioOptions.Folder,
            A,
            B,
            ScenarioOptions.Set,
            ScenarioOptions.Json,
            ReportOptions.Report,
            ReportOptions.Out,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        string[] reports = [.. ReportOptions.Paths(parsed)];
        var folder = ScenarioOptions.Open(parsed);
        var scenario = folder.Read();
        var comparison = TimetableComparer.Compare(
            scenario,
            TimetableSource.Read(parsed.GetRequiredValue(A), scenario, folder.Options),
            TimetableSource.Read(parsed.GetRequiredValue(B), scenario, folder.Options)
        );

        comparison.Drivers = DriverCosting.Of(comparison);
        if (parsed.GetValue(ScenarioOptions.Json))
            Terminal.Result(comparison.ToJson());
        else
            Print(comparison, scenario.Get(ScenarioSettings.Currency));
        foreach (var path in reports)
            ReportOptions.Write(path, ComparisonReport.Of(comparison));
        return ExitCode.Done;
    }

    private static void Print(Comparison comparison, string? currency)
    {
        static string[] Row(string name, double a, double b) =>
            [name, $"{a:#,0.##}", $"{b:#,0.##}", $"{b - a:+#,0.##;-#,0.##;0}", ObjectiveColumns.Change(b, a)];

        var totals = Comparison
            .Headline.Union(comparison.A.Columns)
            .Select(column =>
                Row(ObjectiveColumns.Named(column, currency), comparison.A.Total(column), comparison.B.Total(column))
            );
        var byDay =
            from column in Comparison.Headline
            from day in comparison.Days.Index()
            where comparison.Days.Length > 1
            select Row(
                $"{column} on {day.Item.Day}",
                comparison.A.On(day.Index, column),
                comparison.B.On(day.Index, column)
            );

        Terminal.Table(["figure", "A", "B", "difference", "change"], [.. totals, .. byDay]);
        Terminal.Result(comparison.Answer());
        foreach (var note in comparison.Notes())
            Terminal.Result(note);
    }
}
