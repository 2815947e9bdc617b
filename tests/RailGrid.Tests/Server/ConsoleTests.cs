using Microsoft.Playwright;
using RailGrid.Formats;

namespace RailGrid.Tests.Server;

public class ConsoleTests
{
    private const string Awkward = "Elephant & Castle </script><b> 体育西路 ಮೆಜೆಸ್ಟಿಕ್";

    [Theory]
    [InlineData(1280)]
    [InlineData(390)]
    public async Task The_console_goes_from_upload_to_download(int width)
    {
        await using var browser = await Browser.Open(width);
        await using var server = await new TestServer { Token = "right" }.Start();
        var page = browser.Page;
        Task Press(string name) =>
            page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).First.ClickAsync();
        Task Follow(string name) =>
            page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).First.ClickAsync();
        async Task See(string text, string view)
        {
            await page.Locator("main").GetByText(text).First.WaitForAsync();
            Assert.True(
                await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
                $"{view} is wider than the screen"
            );
            await browser.Screenshot($"console-{view}-{width}");
        }
        async Task Upload(string folder)
        {
            await Follow("Scenarios");
            await page.GetByLabel("Scenario files").SetInputFilesAsync(Directory.GetFiles(folder));
            await Press("Upload");
        }

        await page.GotoAsync(server.Url);
        await page.GetByLabel("Token").FillAsync("right");
        await See("Token", "sign-in");
        await Press("Sign in");

        using var scenario = TempFolder.CopyOf(Places.Example("first-trains"));
        scenario.Edit("scenario.toml", "name = \"", $"name = \"{Awkward}\" #");
        await Upload(scenario.Root);
        await See($"Uploaded {Awkward}", "scenarios");
        await Follow("Start a job on it");
        await page.Locator("[name=problem]").SelectOptionAsync("first-train");
        await page.Locator("[name=set]").FillAsync(string.Join('\n', TestServer.Endless));
        await See("Sweep", "new-job");
        await Press("Start");
        await page.Locator("circle").Nth(2).WaitForAsync();
        await See("evolving", "running");
        Assert.Equal(Awkward, await page.Locator("h1").TextContentAsync());

        await Follow("Silos");
        await See("Jobs running: 1", "silos");
        await Follow("Jobs");
        await See("running", "jobs");
        await Follow(Awkward);
        await Press("Cancel");
        await See("The recommended plan is", "cancelled");

        var report = await page.RunAndWaitForPopupAsync(() => Follow("Open the report"));
        await report.Locator("svg").First.WaitForAsync();
        Assert.Contains(Awkward, await report.TitleAsync());
        await report.CloseAsync();
        var feed = await page.RunAndWaitForDownloadAsync(() => Follow("Download GTFS"));
        Assert.Contains("stop_times.txt", ResultFiles.Unpack(File.ReadAllBytes(await feed.PathAsync())).Keys);

        await Upload(Places.Example("two-lines"));
        await Follow("Start a job on it");
        await page.Locator("[name=problem]").SelectOptionAsync("day");
        await page.Locator("[name=vary]").FillAsync("search.evaluations=300,600");
        await Press("Start");
        await See("Open the report", "sweep");
        await page.RunAndWaitForDownloadAsync(() => Follow("GTFS"));

        await Follow("Schedules");
        await page.GetByLabel("Demand name").FillAsync("counts");
        await page.GetByLabel("Demand file")
            .SetInputFilesAsync(Path.Combine(Places.Example("two-lines"), "demand.csv"));
        await Press("Upload");
        await page.Locator("[name=demand]").SelectOptionAsync("counts");
        await page.GetByLabel("Schedule name").FillAsync("Sunday <b>");
        await Press("Add");
        await See("Sunday <b>", "schedules");
        page.Dialog += (_, dialog) => dialog.AcceptAsync();
        await Press("Remove Sunday <b>");
        await page.GetByText("There are no schedules.").WaitForAsync();

        await Press("Sign out");
        await page.GetByLabel("Token").WaitForAsync();
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_feed_and_its_ridership_become_a_scenario()
    {
        await using var browser = await Browser.Open();
        await using var server = await new TestServer().Start();
        using var files = SyntheticFeed.Simple();
        files.Zip();
        File.WriteAllText(
            files["riders.csv"],
            "origin,destination,hour,passengers\n"
                + "Alder,Damson,6,90\nAlder,Damson,7,300\nDamson,Birch,8,200\nAtlantis,Birch,7,1\n"
        );
        var page = browser.Page;
        await page.GotoAsync($"{server.Url}/#scenarios");
        await page.GetByLabel("GTFS feed").SetInputFilesAsync(files["feed.zip"]);
        await page.Locator("[name=ridership]").SetInputFilesAsync(files["riders.csv"]);
        await page.GetByRole(AriaRole.Button, new() { Name = "Import" }).ClickAsync();
        Assert.StartsWith("riders.csv", await page.Locator(".error:not(:empty)").TextContentAsync());

        await page.Locator("[name=drop_unmatched]").SelectOptionAsync("true");
        await page.GetByRole(AriaRole.Button, new() { Name = "Import" }).ClickAsync();
        await page.GetByText("Start a job on it").ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Start" }).ClickAsync();
        await page.GetByText("The recommended plan is").WaitForAsync();
        Assert.Contains("400", Assert.Single(browser.Problems));
    }
}
