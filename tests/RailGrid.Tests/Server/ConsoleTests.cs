using Microsoft.Playwright;
using RailGrid.Formats;

namespace RailGrid.Tests.Server;

/// <summary>The wide screen is worked by keyboard, and the phone by touch.</summary>
public class ConsoleTests
{
    private const int Laptop = 1280;
    private const int Phone = 390;
    private const string Awkward = "Elephant & Castle </script><b> 体育西路 ಮೆಜೆಸ್ಟಿಕ್";
    private const string Jargon = @"(?i)\b(seed|cron|silo|grain)s?\b";

    [Theory]
    [InlineData(Laptop)]
    [InlineData(Phone)]
    public async Task An_empty_farm_leads_to_a_report_a_what_if_and_a_workbook(int width)
    {
        Thorough.Require();
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer { Threads = 2 }.Start();
        var user = new ConsoleUser(browser, byKeyboard: width == Laptop);
        await user.Page.GotoAsync(server.Url);
        await user.See("Try an example", "start");
        await user.Press("Open the example");
        await user.See("The files have no faults", "scenario");
        Assert.Contains("Demand by hour", await user.Shown());

        await user.Follow("Plan with it");
        await user.See("What do you want to know?", "new-job");
        Assert.DoesNotMatch(Jargon, await user.Shown());
        Assert.Equal("500", await user.Page.Locator("[name='trains.capacity']").InputValueAsync());
        await user.Choose("Plan for delays", "no");
        await user.Unfold("Stabling");
        await user.Fill("Trainsets, row 1 of stabling", "11");
        await user.Unfold("Advanced");
        await user.Fill("Plans to try", "5000");
        await user.See("Time limit", "new-job-unfolded");
        await user.Press("Start");
        await user.See("Open the report", "result");
        Assert.DoesNotMatch(Jargon, await user.Shown());
        Assert.Matches(@"Line Red southbound every \d", await user.Shown());

        var report = await user.Page.RunAndWaitForPopupAsync(() => user.Follow("Open the report"));
        await report.GetByText("Line Red southbound every").First.WaitForAsync();
        await report.GetByText("EUR").First.WaitForAsync();
        await report.CloseAsync();

        await user.Follow("What if…");
        await user.Fill("Demand grows by", "20");
        await user.Choose("Track closed from", "Market");
        await user.Choose("Track closed to", "Central");
        await user.See("A section is closed", "what-if");
        await user.Press("Start");
        await user.See("Go to the run before", "side-by-side");
        Assert.Matches(@"Today, turned short[\s\S]*Cut off by the closure \(passengers\)\s+\d", await user.Shown());
        Assert.Contains("the track is closed between Market and Central", await user.Shown());
        Assert.Contains("demand is 20% higher", await user.Shown());
        Assert.Contains("the track is closed between Market and Central", await user.WorkbookText());

        var whatIf = (await server.Jobs()).First();
        var edited = await server.Farm.Download($"scenarios/{whatIf.Request.Scenario}");
        Assert.Contains("\"11\"", System.Text.Encoding.UTF8.GetString(edited));
        Assert.Empty(browser.Problems);
    }

    [Theory]
    [InlineData(Laptop)]
    [InlineData(Phone)]
    public async Task Misspelt_stations_are_matched_on_the_way_from_a_feed_to_a_workbook(int width)
    {
        Thorough.Require();
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer().Start();
        using var files = SyntheticFeed.Simple();
        files.Zip();
        File.WriteAllText(
            files["riders.csv"],
            """
            origin,destination,hour,passengers
            Alder,Damson,6,90
            Alder,Damsen,7,300
            Old Tram Shed,Birch,8,200
            Atlantis,Birch,7,7
            """
        );
        var user = new ConsoleUser(browser, byKeyboard: width == Laptop);
        await user.Page.GotoAsync(server.Url);
        await user.Follow("Import a feed and ridership");
        await user.Field("GTFS feed").SetInputFilesAsync(files["feed.zip"]);
        await user.Page.Locator("[name=ridership]").SetInputFilesAsync(files["riders.csv"]);
        await user.Press("Import");
        await user.See("Match the station names", "import");

        Assert.Equal("=D", await user.Field("Station for Damsen").InputValueAsync());
        Assert.Equal("", await user.Field("Station for Atlantis").InputValueAsync());
        await user.Choose("Station for Old Tram Shed", "Damson (D)");
        await user.Choose("Station for Atlantis", "Leave out");
        await user.Press("Import");
        await user.See("590 passengers set out", "imported");
        Assert.Matches(@"Station names that were matched[\s\S]*Old Tram Shed\s+Damson \(D\)", await user.Shown());

        await user.Follow("Plan with it");
        await user.Unfold("Advanced");
        await user.Fill("Plans to try", "2000");
        await user.Press("Start");
        var report = await user.Page.RunAndWaitForPopupAsync(() => user.Follow("Open the report"));
        await report.Locator("svg").First.WaitForAsync();
        await report.CloseAsync();

        await user.Follow("What if…");
        await user.Choose("Surge at", "Alder");
        await user.Press("Start");
        await user.See("is set without", "refused");
        await user.Fill("Extra passengers", "400");
        await user.Press("Start");
        await user.See("400 more passengers leave Alder", "surge");
        Assert.Contains("xl/workbook.xml", ResultFiles.Unpack(await user.Download("Download Excel")).Keys);

        await user.Unfold("Put this plan into your own feed");
        await user.Press("Put the plan in");
        await user.See("All else is as it was", "whole-feed");
        Assert.Contains("calendar.txt", ResultFiles.Unpack(await user.Download("Download the whole feed")).Keys);
        Assert.All(browser.Problems, problem => Assert.Contains("400", problem));
    }

    [Theory]
    [InlineData(Laptop)]
    [InlineData(Phone)]
    public async Task A_run_is_cancelled_shared_and_resumed(int width)
    {
        Thorough.Require();
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer { Token = "right" }.Start();
        using var scenario = TempFolder.CopyOf(Places.Example("first-trains"));
        scenario.Edit("scenario.toml", "name = \"", $"name = \"{Awkward}\" #");
        var user = new ConsoleUser(browser, byKeyboard: width == Laptop);
        await user.Page.GotoAsync($"{server.Url}/#scenarios");
        await user.SignIn("right");
        await user.Field("Scenario files").SetInputFilesAsync(Directory.GetFiles(scenario.Root));
        await user.See("There are none yet", "scenarios");
        await user.Press("Upload");
        await user.Follow("Plan with it");
        await user.Page.Locator("[value=first-train]").CheckAsync();
        await user.Unfold("Advanced");
        foreach (var setting in TestServer.Endless.Select(text => text.Split('=')))
            await user.Page.Locator($"[name='{setting[0]}']").FillAsync(setting[1]);
        await user.Press("Start");
        await user.Page.Locator("circle").Nth(2).WaitForAsync();
        await user.See("gone, about", "running");
        Assert.Equal(Awkward, await user.Page.Locator("h1").TextContentAsync());

        await user.Follow("Advanced");
        await user.See("Jobs running: 1", "silos");
        await user.Follow("Runs");
        await user.See("Start a new one", "jobs");
        await user.Follow(Awkward);

        // A press that lasts through several refreshes of the progress is still a click.
        await user.Page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync(new() { Delay = 2500 });
        await user.See("Resume", "cancelled");
        Assert.Contains("stop_times.txt", ResultFiles.Unpack(await user.Download("Download GTFS")).Keys);

        var job = Assert.Single(await server.Jobs());
        await user.Press("Sign out");
        await user.Field("Token").WaitForAsync();
        await user.Page.GotoAsync($"{server.Url}/api/v1/jobs/{job.Id}/files/report.html");
        await user.SignIn("right");
        await user.Page.WaitForURLAsync("**/report.html");
        await user.Page.Locator("svg").First.WaitForAsync();
        Assert.Contains(Awkward, await user.Page.TitleAsync());

        await user.Page.GotoAsync($"{server.Url}/#job/{job.Id}");
        await user.Press("Resume");
        await user.Page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).WaitForAsync();
        Assert.Null(Assert.Single(await server.Jobs()).Ended);
        Assert.Empty(browser.Problems);
    }

    [Theory]
    [InlineData(Laptop)]
    [InlineData(Phone)]
    public async Task A_setting_is_swept_and_a_week_is_scheduled(int width)
    {
        Thorough.Require();
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer().Start();
        var scenario = await server.Upload("two-lines");
        var user = new ConsoleUser(browser, byKeyboard: width == Laptop);
        await user.Page.GotoAsync($"{server.Url}/#scenario/{scenario}");
        await user.Follow("Plan with it");
        await user.Unfold("Try several values");
        await user.Choose("Setting to vary", "Plans to try");
        await user.Fill("Value 1", "300");
        await user.Field("Value 2").PressSequentiallyAsync("1,000");
        await user.Press("Start");
        await user.See("The recommended plan of each", "sweep");
        Assert.Contains("stop_times.txt", ResultFiles.Unpack(await user.Download("GTFS")).Keys);
        Assert.Equal(["search.evaluations=300,1000"], Assert.Single(await server.Jobs()).Request.Vary!);

        await user.Page.GotoAsync($"{server.Url}/#scenario/{scenario}");
        await user.Follow("Plan it every week");
        await user.Fill("Schedule name", "Sunday <b>");

        await user.See("Time zone", "new-schedule");
        Assert.DoesNotMatch(Jargon, await user.Shown());
        await user.Press("Add");
        await user.See("Sundays at 22:00", "schedules");

        user.Page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await user.Press("Remove Sunday <b>");
        await user.Page.GetByText("There are no schedules.").WaitForAsync();
        Assert.Empty(browser.Problems);
    }
}
