namespace RailGrid.Tests.Cli;

public class CompareTests
{
    private static readonly string Riverton = Places.Example("riverton");

    [Fact]
    public async Task Two_timetables_have_the_figures_that_evaluate_gives_each()
    {
        Thorough.Require();
        using var folder = new TempFolder();
        InProcess
            .RailGrid(
                "solve",
                "day",
                Riverton,
                "--out",
                folder["out"],
                "--set",
                "search.evaluations=30000",
                "--set",
                "day.max_plans=2"
            )
            .Succeeded();
        var compared = InProcess
            .RailGrid("compare", Riverton, "today", folder["out"], "--json", "--report", folder["page.html"])
            .Succeeded()
            .Json;

        var plan = folder[$"out/plans/{Formats.ResultFolder.SummaryIn(folder["out"])!["recommended"]}"];
        var before = InProcess.RailGrid("evaluate", Riverton, "--json").Json;
        var after = InProcess
            .RailGrid("evaluate", Riverton, "--json", "--timetable", Path.Combine(plan, "timetable.csv"))
            .Json;
        foreach (var (side, figures) in new[] { ("a", before), ("b", after) })
        {
            Assert.All(figures.AsObject(), figure =>
                Assert.Equal((double)figure.Value!, (double)compared[side]!["figures"]![figure.Key]!, 1e-4)
            );
        }
        Assert.Equal((double)after["cost"]! - (double)before["cost"]!, (double)compared["difference"]!["cost"]!, 1e-3);
        Assert.Equal(0, (int)compared["b"]!["faults"]!);

        var same = InProcess.RailGrid("compare", Riverton, plan, Path.Combine(plan, "timetable.csv")).Succeeded();
        Assert.Contains("expected time lost stays as it is and cost stays as it is", same.Output);

        await using var browser = await ReportReader.OpenReport(folder["page.html"]);
        Assert.Equal((double)before["expected_passenger_min"]!, await browser.Page.Figure("Expected time lost"), 0.5);
        await browser.AssertTidy("comparison");
    }

    [Fact]
    public void A_timetable_edited_by_hand_is_scored_over_the_week_and_what_it_breaks_is_named()
    {
        Thorough.Require();
        using var folder = new TempFolder();
        var rows = File.ReadAllLines(Path.Combine(Riverton, "timetable.csv"));
        var first = rows[1].Split(',')[0];
        var doubled = rows.Where(row => row.StartsWith($"{first},", StringComparison.Ordinal))
            .Select(row => $"<b>{row}");
        File.WriteAllLines(folder["edited.csv"], [.. rows, .. doubled]);

        var compared = InProcess
            .RailGrid("compare", Riverton, "today", folder["edited.csv"], "--json", "--set", "day.days=all")
            .Succeeded()
            .Json;
        var days = compared["days"]!.AsArray();
        Assert.Equal(7, days.Count);
        Assert.Equal(days.Sum(day => (double)day!["b"]!["cost"]!), (double)compared["b"]!["figures"]!["cost"]!, 1e-6);
        Assert.True((double)compared["difference"]!["trips"]! > 0);
        Assert.Contains(compared["notes"]!.AsArray(), note => $"{note}".Contains("edited.csv breaks the headway rule"));
    }

    [Theory]
    [InlineData("four-stations", "today", "no timetable of today's")]
    [InlineData("riverton", "missing.csv", "missing.csv")]
    [InlineData("riverton", ".", "this folder has no timetable.csv")]
    public void What_is_no_timetable_is_refused(string example, string source, string cause)
    {
        var outcome = InProcess.RailGrid("compare", Places.Example(example), source, source);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }
}
