using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using RailGrid.Clusters;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class ConsoleRunTests
{
    private static readonly string[] Quickly = ["search.evaluations=20000", "reliability.samples=2"];

    [Fact]
    public async Task Another_plan_has_its_own_notes_and_files_and_stays_chosen()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer { Threads = 2, Token = "right" }.Start();
        var job = await server.Ended(await server.Submit(new("day", await server.Upload("shared-trunk"), Quickly)));
        var result = JsonNode.Parse(await server.Text(job, "result.json"))!;
        var lead = $"{result["recommended"] ?? result["nearest"]}";
        var other = result["in_words"]!.AsObject().Last(plan => plan.Key != lead);
        var ownNote = $"{other.Value!["notes"]![0]}";
        var leadsNote = $"{result["in_words"]![lead]!["notes"]![0]}";
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#job/{job.Id}");
        await user.SignIn("right");

        await user.Page.Locator("[name=plan]").SelectOptionAsync(other.Key);
        await user.Page.ReloadAsync();
        await user.See($"You have chosen plan {other.Key}", "chosen");
        Assert.Contains(ownNote, await user.Shown());
        Assert.DoesNotContain(leadsNote, await user.Shown());
        Assert.Contains($"{other.Key}: expected", await user.WorkbookText());
        var feed = await user.Page.RunAndWaitForDownloadAsync(() => user.Follow("Download GTFS"));
        Assert.Equal($"gtfs-{job.Id}-{other.Key}.zip", feed.SuggestedFilename);
        await user.See("Before you publish the feed, give “Name of the agency”", "export-warnings");
        await user.Unfold("First and last trains by station");
        await user.See("The last runs to", "first-and-last");

        var link = await user
            .Page.GetByRole(AriaRole.Link, new() { Name = "Open the report" })
            .GetAttributeAsync("href");
        await user.Press("Sign out");
        await user.Field("Token").WaitForAsync();
        await user.Page.GotoAsync($"{server.Url}/{link}");
        await user.SignIn("right");
        await user.Page.GetByText($"Plan {other.Key} is chosen").WaitForAsync();
        Assert.Contains(ownNote, await user.Page.Locator("#answer").InnerTextAsync());
        await user.Page.Locator("#load .cell").First.HoverAsync();
        Assert.Matches(@"on average and \d+% in the fullest train", await user.Page.Locator("#load").InnerTextAsync());
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_form_outlasts_back_stores_no_refused_edit_and_its_limits_reach_every_line()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer { Threads = 2 }.Start();
        using var city = TempFolder.QuickRiverton();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#new/{await server.UploadFolder(city.Root)}");
        await user.Unfold("All other settings");
        await user.Page.Locator("[name='day.max_headway_s']").FillAsync("720");
        await user.Unfold("Each line’s hours and headways");
        await user.Fill("First train, row 2 of", "5 o'clock");
        await user.Press("Start");
        await user.See("Each line’s hours and headways, row 2:", "limits-refused");
        Assert.Single(await server.Farm.Get<ScenarioView[]>("scenarios"));

        await user.Follow("Runs");
        await user.See("Nothing has been planned yet", "no-runs");
        await user.Page.GoBackAsync();
        Assert.Equal("720", await user.Field(@"Longest headway \(s\), row 1 of").InputValueAsync());
        await user.Fill("First train, row 2 of", "05:30");
        await user.StartQuickly();
        await user.See("Open the report", "limits-kept");

        var job = Assert.Single(await server.Jobs());
        var limits = (await server.Farm.Get<JsonNode>($"scenarios/{job.Request.Scenario}"))["tables"]!["line_limits"]!;
        Assert.Equal("720", (string?)limits[1]!["max_headway_s"]);
        Assert.Matches(@"Line Green eastbound every [\d.]+ to (\d|1[01]|12)(\.5)? min", await user.Shown());
        Assert.All(browser.Problems, problem => Assert.Contains("400", problem));
    }

    [Fact]
    public async Task The_question_about_the_peak_is_of_the_busiest_hour_and_two_runs_are_told_apart()
    {
        Thorough.Require();
        await using var browser = await Browser.Open(390);
        await using var server = await new TestServer { Threads = 2 }.Start();
        using var city = TempFolder.QuickRiverton();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#new/{await server.UploadFolder(city.Root)}");
        await user.Page.CheckAsync("[value=routes]");
        await Assertions.Expect(user.Page.Locator("[name='period.start']")).ToHaveValueAsync("08:00");
        Assert.DoesNotContain("Stabling", await user.Shown());
        await user.Page.Locator("[name='routes.max_headway_s']").FillAsync("300");
        await user.Unfold("Advanced");
        await user.Choose("Method", "evolve");
        await user.Fill("Plans to try", "3000");
        await user.Press("Start");
        await user.See("No plan beats today", "peak-keeps-today");

        await user.Follow("What if…");
        await user.Page.Locator("[name='routes.max_headway_s']").FillAsync("900");
        await user.Unfold("Service standards");
        await user.Fill(@"Longest gap \(seconds\), row 1 of", "400");
        await user.Press("Start");
        await user.See("Go to the run before", "peak-to-standard");
        var plans = JsonNode.Parse(await server.Text((await server.Jobs())[0], "result.json"))!["plans"]!.AsArray();
        Assert.All(plans, plan =>
            Assert.InRange(int.Parse(Regex.Match($"{plan!["services"]}", @"Blue/0:(\d+)").Groups[1].Value), 180, 400)
        );

        await user.Unfold("Compare with another run");
        await user.Press("Compare");
        await user.See("What differs", "runs-differ");
        Assert.Matches(
            @"\t900\t300[\s\S]*Service standards\s+First: 1 row of its own.\s+end 21:00, line Blue, max_gap_s 400",
            await user.Shown()
        );
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task An_outage_is_told_in_words_and_its_banner_goes_when_the_farm_is_back()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer().Start();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync(server.Url);
        await user.See("Try an example", "before-outage");
        var banner = user.Page.Locator("#outage");

        await user.Page.RouteAsync("**/api/**", route => route.AbortAsync());
        await user.Press("Open the example");
        await user.See("The farm does not answer. Try again when it is back.", "outage");
        await user.Follow("Scenarios");
        await Assertions.Expect(user.Page.Locator("h1")).ToHaveCountAsync(0);
        Assert.True(await banner.IsVisibleAsync());
        await user.Page.UnrouteAsync("**/api/**");

        await user.See("There are none yet", "after-outage");
        Assert.False(await banner.IsVisibleAsync());
    }

    [Fact]
    public async Task A_schedule_is_edited_takes_fresh_demand_and_its_runs_keep_theirs()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer { Threads = 2 }.Start();
        using var city = TempFolder.CopyOf(Places.Example("two-lines"));
        string[] set = ["search.evaluations=300", "reliability.samples=2", """day.groups=["Mon-Sun"]"""];
        var weekly = new ScheduleBody("0 22 * * SUN", "day", await server.Upload("two-lines"), Set: set);
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", weekly);
        var user = new ConsoleUser(browser);
        async Task Upload(string rows)
        {
            await user.Field("Demand file").SetInputFilesAsync(city.Write("fresh.csv", rows));
            await user.Press("Upload");
        }
        await user.Page.GotoAsync($"{server.Url}/#schedules");
        await Upload("origin,destination,passengers\nAtlantis,Lemuria,5\n");
        await user.See("line 2: origin 'Atlantis'", "demand-refused");
        Assert.Empty(await server.Farm.Get<DemandView[]>("demand"));
        await Upload(city.Read("demand.csv"));
        await user.See("Demand: the newest of weekly", "demand-taken");

        await user.Follow("Edit: weekly");
        await user.Choose("Every", "Friday");
        await user.See("Time zone", "schedule-edited");
        await user.Press("Save");
        await user.See("Fridays at 22:00", "schedule-saved");
        await user.Page.GotoAsync("about:blank");
        server.Ahead += TimeSpan.FromDays(7);
        await server.Restart();
        var tick = await server.Ended((await Daemon.Until(() => server.Jobs(), jobs => jobs.Length > 0))[0]);
        var totals = JsonNode.Parse(await server.Text(tick, "result.json"))!["totals"]!;
        var fewer = string.Join('\n', city.Read("demand.csv").Split('\n')[..40]);
        await server.Farm.Upload<DemandView>(
            HttpMethod.Put,
            "demand/weekly",
            InputFile.At(city.Write("fewer.csv", fewer))
        );

        await user.Page.GotoAsync($"{server.Url}/#job/{tick.Id}");
        await user.See("Demand: “weekly”, uploaded", "week");
        var cost = $"{(double)totals["recommended"]!["cost"]!:N0}";
        Assert.Matches(
            $@"it costs {cost}, and passengers lose ([\d,]+) [\s\S]*All 7 days\s+{cost}\s+\1",
            await user.Shown()
        );
        Assert.Contains("Demand: “weekly”, uploaded", System.Net.WebUtility.HtmlDecode(await user.WorkbookText()));
        await user.Follow("What if…");
        await user.Fill("Demand grows by", "5");
        await user.Press("Start");
        await user.See("Go to the run before", "week-what-if");
        var whatIf = (await server.Jobs())[0];
        Assert.Equal((tick.DemandHash, tick.DemandFrom), (whatIf.DemandHash, whatIf.DemandFrom));
        var resumed = await server.Submit(whatIf.Request with { DemandOf = whatIf.Id });
        Assert.Equal(whatIf.Id, resumed.Id);
        Assert.All(browser.Problems, problem => Assert.Contains("400", problem));
    }
}
