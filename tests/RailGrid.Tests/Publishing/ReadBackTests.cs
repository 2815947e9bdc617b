using System.Text.Json.Nodes;

namespace RailGrid.Tests;

/// <summary>What is exported is checked on its way out, and can be read back in.</summary>
public sealed class ReadBackTests(NearToday day) : IClassFixture<NearToday>
{
    private TempFolder City => day.City;

    [Theory]
    [InlineData("xlsx", "plan.xlsx")]
    [InlineData("gtfs", "plan.zip")]
    public void A_plan_comes_back_as_it_went_out(string form, string file)
    {
        InProcess.RailGrid("export", form, City["out"], "--out", City[file]).Succeeded();

        AssertAlike(day.Evaluate(form == "xlsx" ? day.Plan : TripsAlone()), day.Evaluate(City[file]));
        InProcess.RailGrid("check", City.Root, "--timetable", City[file]).Succeeded();
        var compared = InProcess.RailGrid("compare", City.Root, day.Plan, City[file], "--json").Succeeded().Json;
        Assert.Equal(0, (double)compared["change_pct"]!["passenger_min"]!);
    }

    [Fact]
    public void A_plan_comes_back_from_the_operators_own_feed()
    {
        InProcess
            .RailGrid(
                "export",
                "gtfs",
                City["out"],
                "--into-feed",
                Places.Example("riverton-feed"),
                "--out",
                City["whole.zip"]
            )
            .Succeeded();
        AssertAlike(day.Evaluate(TripsAlone()), day.Evaluate(City["whole.zip"]));
    }

    [Theory]
    [InlineData("xlsx", "today.xlsx")]
    [InlineData("gtfs", "today.zip")]
    public void So_does_todays_timetable(string form, string file)
    {
        InProcess.RailGrid("export", form, City.Root, "--out", City[file]).Succeeded();
        AssertAlike(day.Evaluate("today"), day.Evaluate(City[file]));
    }

    [Fact]
    public void An_edit_that_breaks_a_rule_is_refused_unless_forced()
    {
        using var edited = Edited(rows => [.. rows, .. FirstTrip(rows).Select(row => $"twin-{row}")]);
        string[] export = ["export", "xlsx", edited.Root, "--out", edited["plan.xlsx"]];

        var refused = InProcess.RailGrid(export);
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Matches("twin-.*--force", refused.Error.ReplaceLineEndings(" "));
        Assert.False(File.Exists(edited["plan.xlsx"]));

        var forced = InProcess.RailGrid([.. export, "--force"]).Succeeded();
        Assert.Contains("It breaks", forced.Output + forced.Error);
    }

    [Fact]
    public void An_edit_that_keeps_the_rules_is_exported_with_new_figures()
    {
        using var edited = Edited(rows => [.. rows.Except(ShortTurn(rows))]);
        var outcome = InProcess.RailGrid("export", "xlsx", edited.Root, "--out", edited["plan.xlsx"]).Succeeded();

        var judged = day.Evaluate(edited["plan.xlsx"]);
        Assert.Equal((int)NearToday.Recommended(day.Result)["trips"]! - 1, (int)judged["trips"]!);
        Assert.Contains($"It costs {(double)judged["cost"]!:N0} ", outcome.Output + outcome.Error);
        InProcess.RailGrid("check", City.Root, "--timetable", edited["plan.xlsx"]).Succeeded();
    }

    private static IEnumerable<string> FirstTrip(string[] rows) => RowsOfTrip(rows, rows[1]);

    private static IEnumerable<string> ShortTurn(string[] rows) =>
        RowsOfTrip(rows, rows.First(row => row.Contains(",Red-UNI-FOU,") && row.Contains(",08:")));

    private static IEnumerable<string> RowsOfTrip(string[] rows, string one) =>
        rows.Where(row => row.Split(',')[0] == one.Split(',')[0]);

    private static void AssertAlike(JsonNode expected, JsonNode actual)
    {
        foreach (var figure in new[] { "trips", "changed_trips", "passenger_min", "trainsets", "cost" })
            Assert.Equal((figure, (double)expected[figure]!), (figure, (double)actual[figure]!));
    }

    /// <summary>A feed has no empty runs, so it is priced as a timetable that comes without its duties.</summary>
    private string TripsAlone() =>
        City.Write("alone/timetable.csv", File.ReadAllText(Path.Combine(day.Plan, "timetable.csv")));

    /// <summary>A copy of the result, in which the recommended plan's timetable has other rows.</summary>
    private TempFolder Edited(Func<string[], string[]> edit)
    {
        var copy = new TempFolder();
        foreach (var path in Directory.GetFiles(City["out"], "*", SearchOption.AllDirectories))
            File.Copy(path, copy.Write(Path.GetRelativePath(City["out"], path), ""), overwrite: true);
        var timetable = copy[$"plans/{day.Result["recommended"]}/timetable.csv"];
        File.WriteAllLines(timetable, edit(File.ReadAllLines(timetable)));
        return copy;
    }
}
