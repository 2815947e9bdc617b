using System.Xml.Linq;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Reports;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>The report of <c>evaluate</c>, and through it the views that all reports share.</summary>
public sealed class TimetableReportTests : IDisposable
{
    private static readonly string[] Names =
    [
        "Elephant & Castle </script><b>",
        "体育西路",
        "ಮೆಜೆಸ್ಟಿಕ್",
        "<!-- 'x' &amp; <img src=x>",
    ];
    private readonly TempFolder scenario = TempFolder.CopyOf(Places.Example("four-stations"));

    /// <summary>
    /// Routings 1 and 2 share the track from the first station to the second, and two of their trains run too close.
    /// </summary>
    public TimetableReportTests()
    {
        foreach (var (index, name) in Names.Index())
            scenario.Edit("stations.csv", $"Station {index + 1}", name);
        scenario.Edit("scenario.toml", "Four-station", Names[0]);
        var network = Scenarios.Read(scenario.Root).Network;
        Trip[] trips =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(n => network.Find($"{1 + n % 2}", 0)!.TripAt(8 * 3600 + Math.Max(400 * n, 390))),
        ];
        File.WriteAllBytes(scenario["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
    }

    public void Dispose() => scenario.Dispose();

    [Fact]
    public async Task Names_show_exactly_as_they_are_in_every_view_and_in_a_saved_chart()
    {
        var figures = InProcess
            .RailGrid("evaluate", scenario.Root, "--json", "--out", scenario["out"])
            .Succeeded()
            .Json;
        await using var browser = await OpenReport(scenario["out/report.html"]);
        var page = browser.Page;
        Assert.Equal((double)figures["passenger_min"]!, await page.Figure("Time lost"), 0.5);
        Assert.Equal((int)figures["conflicts"]!, (await page.Rows("#conflicts")).Length);
        Assert.StartsWith(Names[0], await page.TitleAsync());
        Assert.StartsWith(Names[0], await page.InnerTextAsync("h1"));
        Assert.Subset((await page.Texts("#diagram text")).ToHashSet(), Names[..3].ToHashSet());
        Assert.Subset((await page.Texts("#load text")).ToHashSet(), Names[..3].ToHashSet());
        Assert.Subset((await page.Texts("#network text")).ToHashSet(), Names.ToHashSet());
        Assert.Subset(Names.ToHashSet(), (await page.Rows("#left-behind")).SelectMany(row => row[..2]).ToHashSet());
        Assert.Contains($"line 2 to {Names[3]}", await page.Texts("#network td"));
        await page.Locator("#duties svg").PressAsync("Home");
        Assert.Contains(Names[0], await page.InnerTextAsync("#duties .readout"));
        Assert.Equal(0, await page.Locator("b, img").CountAsync());
        await browser.AssertTidy("evaluate");

        var saved = await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("#network figcaption button"));
        var svg = XDocument.Load(await saved.PathAsync());
        Assert.EndsWith(".svg", saved.SuggestedFilename);
        Assert.Subset(
            svg.Descendants("{http://www.w3.org/2000/svg}text").Select(text => text.Value).ToHashSet(),
            Names.ToHashSet()
        );
    }

    [Fact]
    public async Task The_diagram_has_every_routing_on_shared_track_and_zooms_by_button_key_and_mouse()
    {
        InProcess.RailGrid("evaluate", scenario.Root, "--report", scenario["new folder/timetable.html"]).Succeeded();
        await using var browser = await OpenReport(scenario["new folder/timetable.html"]);
        var page = browser.Page;
        await page.Choose("Colour by", "routing");
        var hops = await page.Locator("#diagram .trains")
            .EvaluateAllAsync<int[]>("paths => paths.map(path => path.getAttribute('d').split('L').length - 1)");
        Assert.Equal([4 * 2, 4 * 1], hops);

        var whole = await page.Texts("#diagram .times text");
        await page.Press("Zoom in");
        var closer = await page.Texts("#diagram .times text");
        await page.Locator("#diagram svg").PressAsync("ArrowRight");
        Assert.Equal(
            3,
            new[] { whole[0], closer[0], (await page.Texts("#diagram .times text"))[0] }.Distinct().Count()
        );
        await page.Press("Show all");
        Assert.Equal(whole, await page.Texts("#diagram .times text"));

        await page.HoverAsync("#diagram svg");
        await page.Keyboard.DownAsync("Control");
        await page.Mouse.WheelAsync(0, -100);
        await page.Keyboard.UpAsync("Control");
        await page.WaitForFunctionAsync(
            "first => document.querySelector('#diagram .times text').textContent !== first",
            whole[0]
        );
        await page.Press("Show all");

        await page.Locator("#diagram svg").PressAsync("ArrowDown");
        Assert.Matches(@"^1-0-08:06:30: .* \d+ aboard", await page.InnerTextAsync("#diagram .readout"));
        await page.Choose("Line", "2");
        Assert.Contains(Names[3], await page.Texts("#diagram text"));
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Every_call_and_load_of_random_timetables_survives_packing()
    {
        Thorough.Require();
        await using var browser = await Browser.Open();
        foreach (var seed in Enumerable.Range(1, 8))
        {
            using var network = new RandomNetwork(seed, stations: 4 + 2 * seed, lines: 1 + seed / 2);
            var trips = network.AddTimetable();
            var random = network.Read();
            var judged = new Judgement(random, new PassengerModel(random), trips);

            // The page's functions are private to its module, so a line is added that lends them out.
            var worths = TripWorths.Of(random, new PassengerModel(random), judged);
            var page = System.Text.Encoding.UTF8.GetString(
                ResultReport.OfTimetable(random, judged, worths, "random.csv", [])
            );
            await browser.OpenReport(
                scenario.Write(
                    $"{seed}.html",
                    page.Insert(
                        page.LastIndexOf("</script>", StringComparison.Ordinal),
                        "Object.assign(window, { unpack, readPlan });"
                    )
                )
            );
            var shown = await browser.Page.EvaluateAsync<string[]>(
                """
                async () => (await readPlan(await unpack('report'), { plan: 'timetable' })).trips
                  .flatMap(trip => trip.calls.filter(call => call.stops).slice(0, -1)
                    .map(call => [trip.name, call.station, call.departure, call.load, Math.round(100 * call.left)]
                      .join(' ')))
                """
            );
            Assert.Equal(
                judged
                    .Loading.Hops.Zip(judged.Loading.Loads, (hop, load) =>
                        $"{trips[hop.Trip].Name} {hop.Origin} {hop.Departure} "
                        + $"{(int)Math.Round(load.Riding)} {(int)Math.Round(load.LeftBehind * 100)}"
                    )
                    .Order(),
                shown.Order()
            );
            Assert.DoesNotContain("NaN", await browser.Page.InnerHTMLAsync("main"));
        }
    }

    [Theory]
    [InlineData("--report", "stations.csv", "would be overwritten")]
    [InlineData("--report", "solved", "this is a folder")]
    [InlineData("--out", "solved", "holds a result")]
    [InlineData("--out", "stations.csv", "this is a file")]
    public void A_report_is_not_written_over_anything_else(string option, string path, string cause)
    {
        scenario.Write("solved/result.json", "{}");
        var outcome = InProcess.RailGrid("evaluate", scenario.Root, option, scenario[path]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }
}
