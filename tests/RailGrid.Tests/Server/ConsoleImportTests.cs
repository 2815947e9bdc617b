using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class ConsoleImportTests
{
    private const string Header = "date,origin,destination,hour,passengers\n";

    [Fact]
    public async Task Dates_are_settled_the_week_is_taken_and_nothing_is_left_out_unasked()
    {
        Thorough.Require();
        await using var browser = await Browser.Open(390);
        await using var server = await new TestServer().Start();
        using var files = SyntheticFeed.Simple();
        var user = new ConsoleUser(browser);
        async Task Bring(string name, string rows)
        {
            File.WriteAllText(files[name], Header + rows);
            await user.Field("Ridership").SetInputFilesAsync(files[name]);
            await user.Press("Import");
        }
        await user.Page.GotoAsync($"{server.Url}/#import");
        await user.Field("GTFS feed").SetInputFilesAsync(files.Zip());
        await user.Fill("Week to take", "2025-08-06");
        await Bring("first.csv", "05/08/2025,Alder,Damson,7,100\n05/08/2025,Atlantis,Birch,7,5\n");

        await user.See("Say which comes first: “Order of dates” = dmy", "import-ambiguous");
        await user.Choose("Order of dates", "dmy");
        await user.Press("Import");
        await user.Choose("Station for Atlantis", "Leave out");

        // That answer was about another file, and drops nobody from this one.
        await Bring(
            "second.csv",
            "05/08/2025,Alder,Damson,7,300\n06/08/2025,Birch,Alder,7,40\n12/08/2025,Alder,Damson,7,900\n"
                + "05/08/2025,,Birch,7,11\n"
        );
        await user.See("rows with a blank station", "import-blank");
        Assert.Matches(@"rows with a blank station\s+11", await user.Shown());
        Assert.Empty(await server.Farm.Get<ScenarioView[]>("scenarios"));
        await user.Choose("Station for rows with a blank station", "Leave out");
        await user.Press("Import");

        await user.See("Demand by hour", "imported-by-day");
        Assert.Matches(@"From second\.csv[\s\S]*Tuesday\s+300\s+Wednesday\s+40[\s\S]*In all\s+340", await user.Shown());
        Assert.Contains("a station is blank (11 passengers)", await user.Shown());
        Assert.All(browser.Problems, problem => Assert.Contains("400", problem));
    }

    [Fact]
    public async Task A_scenario_takes_delays_and_is_compared_renamed_and_deleted()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer().Start();
        using var files = new TempFolder();
        var first = await server.Upload("shared-trunk");
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#scenario/{first}");
        await user.Follow("Fit delays to your records");
        var visits = DelayImportTests.Simulated(90, 20, knocksOn: false, days: 1, (day, time) =>
            $"{day.AddSeconds(time):s}"
        );
        await user.Field("Records of stop times").SetInputFilesAsync(files.Write("visits.csv", visits));
        await user.See("More about the records", "delays");
        await user.Press("Import");
        await user.See("trips of one day: “", "delays-fitted");

        await user.Unfold("Compare with another scenario");
        await user.Press("Compare");
        await user.See("Their tables are the same", "scenarios-differ");
        Assert.Matches(@"Lateness at the start\t[89]\d[.\d]*\t30", await user.Shown());

        await user.Page.GoBackAsync();
        await user.Unfold("Rename or delete");
        await user.Fill("New name", "Winter <b>");
        await user.Press("Rename");
        await user.Page.GetByRole(AriaRole.Heading, new() { Name = "Winter <b>" }).WaitForAsync();
        await user.Unfold("Rename or delete");
        await user.See("Its runs stay", "scenario-upkeep");
        user.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await user.Press("Delete Winter <b>");
        await user.See("Upload a scenario that you already have", "scenarios-after");
        Assert.Equal(first, Assert.Single(await server.Farm.Get<ScenarioView[]>("scenarios")).Id);
        Assert.Empty(browser.Problems);
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(390)]
    public async Task The_map_has_a_legend_and_no_name_covers_another(int width)
    {
        Thorough.Require();
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer().Start();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#scenario/{await server.Upload("riverton")}");
        await user.See("The files have no faults", "map");

        var boxes = await user.Page.EvaluateAsync<double[][]>(
            "[...document.querySelectorAll('.place')].map(one => one.getBBox()).map(box => [box.x, box.y, "
                + "box.width, box.height])"
        );
        static bool Overlap(double[] a, double[] b) =>
            a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];
        Assert.InRange(boxes.Length, 8, 18);
        Assert.All(boxes, box => Assert.Single(boxes, other => Overlap(box, other)));
        Assert.Matches("Blue.*Green.*Red", await user.Page.Locator(".legend").TextContentAsync());
    }

    [Fact]
    public async Task A_fault_has_its_code_its_place_and_its_fix_as_fields()
    {
        await using var server = await new TestServer().Start();
        var body = new JobBody("day", await server.Upload("riverton"), ["what_if.closed_from=MAR"]);

        using var response = await server.Post("jobs", body);

        var fault = JsonNode.Parse(await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken))![
            "faults"
        ]![0]!;
        Assert.Equal("bad-setting", (string?)fault["code"]);
        Assert.Equal("what_if.closed_from", (string?)fault["place"]!["setting"]);
        Assert.Equal("what_if.closed_from is set without what_if.closed_to", (string?)fault["cause"]);
        Assert.Equal(
            ["Track closed from", null, "Track closed to"],
            fault["cause_parts"]!.AsArray().Select(part => (string?)part!["label"])
        );
    }
}
