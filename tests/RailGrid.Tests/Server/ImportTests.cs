using System.Net;
using System.Text.Json.Nodes;

namespace RailGrid.Tests.Server;

public class ImportTests
{
    [Fact]
    public async Task The_server_reads_the_week_of_a_feed_as_the_command_line_does()
    {
        using var feed = SyntheticFeed.Simple();
        var zip = feed.Zip();
        await using var server = await new TestServer().Start();
        async Task<(HttpStatusCode Status, JsonNode Body)> ImportThere(string date)
        {
            using var form = new MultipartFormDataContent
            {
                { new ByteArrayContent(File.ReadAllBytes(zip)), "feed", "feed.zip" },
                { new StringContent(date), "week_of" },
            };
            using var response = await server.Post("scenarios/import", form);
            return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
        }

        foreach (var date in new[] { "2025-08-13", "20250813" })
        {
            const string Name = "Synthetic Metro, 2025-08-11 to 2025-08-17";
            var here = InProcess.RailGrid("import", "gtfs", zip, "--out", feed[date], "--week-of", date);
            Assert.StartsWith(Name, here.Succeeded().Output);
            var (status, scenario) = await ImportThere(date);
            Assert.Equal((HttpStatusCode.OK, Name), (status, (string?)scenario["name"]));
        }
        foreach (var date in new[] { "08/09/2025", "2025-02-30", "9999-12-31" })
        {
            var cause = $"'{date}' is not a date";
            var here = InProcess.RailGrid("import", "gtfs", zip, "--out", feed["refused"], "--week-of", date);
            Assert.Contains($"--week-of: {cause}", here.Error);
            var (status, problem) = await ImportThere(date);
            Assert.Equal(HttpStatusCode.BadRequest, status);
            Assert.Contains($"week_of: {cause}", (string?)problem["detail"]);
        }
    }

    [Fact]
    public async Task A_schedule_hands_over_the_whole_feed_with_its_week_in_it()
    {
        Thorough.Require();
        using var metro = new RidershipFixture();
        metro.Feed.Shuttle("r3", "E F", "06:00", 3).Import();
        metro.Import("from,to,hour,riders\nAlder,Damson,8,900\nDamson,Birch,7,200\n");
        await using var server = new TestServer { Ahead = new DateTime(2025, 8, 13) - DateTime.UtcNow };
        await server.Start();
        string[] farm = ["--farm", server.Url];
        string[] schedule = ["schedule", "add", "weekly", "day", metro.Feed.Folder, "--cron", "* * * * * *", "--feed"];
        string[] quickly =
        [
            "--set=search.evaluations=300",
            "--set=reliability.samples=2",
            """--set=day.groups=["Mon-Sun"]""",
        ];
        Assert.Contains(
            "not a zip",
            InProcess.RailGrid([.. schedule, metro.Save("note.txt", "no feed"), .. farm]).Error
        );
        InProcess.RailGrid([.. schedule, metro.Feed.Zip(), .. quickly, .. farm]).Succeeded();
        var tick = (await Clusters.Daemon.Until(() => server.Jobs(), jobs => jobs.Length > 0))[^1];
        await server.Farm.Delete("schedules/weekly");
        await server.Ended(tick);
        server.Ahead += TimeSpan.FromDays(1);
        await server.Prune(30);

        var fetched = InProcess.RailGrid([
            "jobs",
            "fetch",
            tick.Id,
            "--out",
            metro.Feed["out"],
            "--whole-feed",
            metro.Feed["new.zip"],
            .. farm,
        ]);
        Assert.Contains("in 2025-08-18 to 2025-08-24", fetched.Succeeded().Output);
        Assert.Equal(
            6,
            new FeedTables(metro.Feed["new.zip"]).TripsOn(new(2025, 8, 19)).Count(trip => trip["route_id"] == "r3")
        );
    }
}
