using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RailGrid.Formats;
using RailGrid.Planners.Day;
using RailGrid.Server;

namespace RailGrid.Tests;

/// <summary>A planner's own hand, in the console and through the API.</summary>
public class EditingTests
{
    private static readonly string[] Quick =
    [
        "search.evaluations=100000",
        "day.max_plans=2",
        "reliability.samples=2",
        "day.max_changed_trips=60",
    ];

    [Fact]
    public async Task An_edit_is_undone_saved_planned_around_and_found_in_the_feed()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        await using var server = await new TestServer { Threads = 2 }.Start();
        var user = new ConsoleUser(browser);
        var page = user.Page;
        await page.GotoAsync($"{server.Url}/#job/{(await Planned(server)).Id}");
        await user.Follow("Edit by hand");
        await user.See("Nothing has been edited yet", "editor");

        // Dragged onto the train after it, a train is in conflict.

        await DragOntoTheNext(page);
        await user.See("It cannot be run like this", "editor-conflict");
        Assert.Equal(2, await page.Locator(".graph .conflict").CountAsync());
        await user.Press("Save as a plan");
        await user.See("Undo that, or plan again around it", "editor-refused");
        await user.Press("Undo");
        await user.See("Nothing has been edited yet", "editor-undone");

        await page.FocusAsync(".graph");
        foreach (var key in new[] { "Delete", "Control+z", "h" })
            await page.Keyboard.PressAsync(key);
        await user.See("It has been edited", "editor-held");
        await user.Follow("Runs");
        await user.See("Start a new one", "editor-left");
        await page.GoBackAsync();
        await user.See("It keeps every rule", "editor-checked");
        var held = await page.Locator("[name=train]").InputValueAsync();
        await user.Press("Lock or unlock");
        await user.See("It is locked", "editor-locked");
        await user.Press("Save as a plan");
        await user.See("Open the report", "edit-saved");
        var saved = await TimesOf(server, held);

        await user.Follow("Edit by hand");
        await user.Press("Plan again around it");
        await user.See("Open the report", "edit-planned-around");
        Assert.Contains("planned around edits", await user.Shown());
        var feed = ResultFiles.Unpack(await user.Download("Download GTFS"));
        var exported = Encoding
            .UTF8.GetString(feed["stop_times.txt"])
            .Split('\n')
            .Select(row => row.Split(','))
            .Where(cells => cells.Length > 2)
            .GroupBy(cells => cells[0], cells => cells[2]);
        Assert.Contains(exported, trip => trip.SequenceEqual(saved));
        Assert.All(browser.Problems, problem => Assert.Contains("422", problem));
    }

    [Fact]
    public async Task A_question_is_asked_and_a_proposal_is_ticked_and_made_a_timetable()
    {
        Thorough.Require();
        await using var browser = await Browser.Open(390);
        await using var server = await new TestServer { Threads = 2 }.Start();
        using var city = TempFolder.QuickRiverton();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#new/{await server.UploadFolder(city.Root)}");
        await user.Page.CheckAsync("[value=fewest-changes]");
        await user.Fill("Cost to save", "1");
        await user.Unfold("Advanced");
        await user.Fill("Plans to try", "100000");
        await user.See("Which plan do you want?", "question");
        await user.Press("Start");
        await user.See("Tick some", "proposals");
        var first = (await server.Farm.Get<ProposalRow[]>($"jobs/{(await server.Jobs())[0].Id}/proposals"))[0];

        await user.Page.Locator("#proposals input").First.CheckAsync();
        await user.See("With those ticked", "proposals-ticked");
        await user.Press("Make this timetable");
        await user.See("(edited)", "proposals-made");
        var result = JsonNode.Parse(await server.Text(await server.Ended((await server.Jobs())[0]), "result.json"))!;
        Assert.Equal(first.Trips, (int)Assert.Single(result["plans"]!.AsArray())!["changed_trips"]!);

        await user.Follow("Edit today’s by hand");
        await user.See("Choose a train", "editor");
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task The_figures_of_an_edit_are_those_of_the_saved_plan_and_a_bad_edit_says_why()
    {
        Thorough.Require();
        await using var server = await new TestServer { Threads = 2 }.Start();
        var job = await Planned(server);
        var unedited = await server.Farm.Send<EditView>(HttpMethod.Post, $"jobs/{job.Id}/edits", new EditBody("p001"));
        var planned = JsonNode.Parse(await server.Text(job, "result.json"))!["plans"]![0]!;
        Assert.All(unedited.Figures, figure => Assert.Equal((double)planned[figure.Key]!, figure.Value, 0.01));

        var diagram = await server.Farm.Get<JsonNode>($"jobs/{job.Id}/diagram");
        var trip = diagram["trips"]!
            .AsArray()
            .First(own => $"{own!["line"]}" == "Red-UNI-FOU" && (int)own["calls"]![2]! > 8 * 3600)!["name"]!.ToString();
        var body = new EditBody(Edits: [new("withdraw", trip)]);

        var quick = (await server.Farm.Send<EditView>(HttpMethod.Post, $"jobs/{job.Id}/edits", body)).Figures;
        foreach (
            var (name, value) in (
                await server.Farm.Send<CheckView>(HttpMethod.Post, $"jobs/{job.Id}/edits/check", body)
            ).Figures
        )
        {
            quick[name] = value;
        }

        var saved = await server.Ended(
            await server.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{job.Id}/edits/save", body)
        );
        var plan = JsonNode.Parse(await server.Text(saved, "result.json"))!["plans"]![0]!;
        Assert.All(quick, figure => Assert.Equal((double)plan[figure.Key]!, figure.Value, 0.01));

        HandEdit[] bad =
        [
            new("move", "nothing"),
            new("paint", trip),
            new("move", trip, int.MinValue),
            new("hold", trip, 30, Call: 99),
            new(null!, null!),
        ];
        foreach (var edit in bad)
        {
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await server.Post($"jobs/{job.Id}/edits", new EditBody(Edits: [edit]))).StatusCode
            );
        }
    }

    private static async Task<JobView> Planned(TestServer server)
    {
        using var city = TempFolder.QuickRiverton();
        return await server.Ended(await server.Submit(new JobBody("day", await server.UploadFolder(city.Root), Quick)));
    }

    /// <summary>A trip's departures in the newest job's one plan.</summary>
    private static async Task<List<string>> TimesOf(TestServer server, string trip)
    {
        var rows = (await server.Text((await server.Jobs())[0], "plans/p001/timetable.csv"))
            .Split('\n')
            .Select(row => row.Split(','))
            .ToList();
        var times = rows.Where(cells => cells[0] == trip)
            .Select(cells => cells[Array.IndexOf(rows[0], "departure")])
            .ToList();
        Assert.NotEmpty(times);
        return times;
    }

    private static async Task DragOntoTheNext(IPage page)
    {
        var names = await page.Locator("[name=train] option")
            .EvaluateAllAsync<string[]>(
                "all => all.filter(one => /^0(7:5|8).* Red, Northfield/.test(one.text)).map(one => one.value)"
            );
        const string Start = """
            train => {
                const point = train.lastChild.getPointAtLength(8).matrixTransform(train.getScreenCTM());
                return [point.x, point.y];
            }
            """;
        var from = await page.Locator($"[data-trip='{names[0]}']").EvaluateAsync<float[]>(Start);
        var to = await page.Locator($"[data-trip='{names[1]}']").EvaluateAsync<float[]>(Start);
        await page.Mouse.MoveAsync(from[0], from[1]);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(to[0], from[1], new() { Steps = 4 });
        await page.Mouse.UpAsync();
    }
}
