using System.IO.Compression;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class ScheduleTests
{
    [Theory]
    [InlineData("0 22 * * SUN", "2027-03-20", "03-21 21:00", "03-28 20:00", "04-04 20:00")]
    [InlineData("30 2 * * SUN", "2027-03-20", "03-21 01:30", "03-28 01:00", "04-04 00:30")]
    [InlineData("30 2 * * SUN", "2027-10-23", "10-24 00:30", "10-31 00:30", "11-07 01:30")]
    [InlineData("30 2-2/2 * * SUN", "2027-10-23", "10-24 00:30", "10-31 00:30", "11-07 01:30")]
    [InlineData("0-10/20 2 * * SUN", "2027-10-23", "10-24 00:00", "10-31 00:00", "11-07 01:00")]
    public void Each_Sunday_has_one_tick_when_the_clocks_change(string cron, string from, params string[] expectedUtc)
    {
        var start = DateTimeOffset.Parse($"{from}T00:00Z");
        var schedule = new Schedule("weekly", cron, "Europe/Paris", new JobRequest("day", "", [], []), start);
        var ticks = new List<Tick>();
        for (var now = start; now < start.AddDays(17); now = now.AddMinutes(10))
        {
            if (schedule.Due(now) is not { } tick)
                continue;
            ticks.Add(tick);
            schedule = schedule with { Since = tick.Time };
        }
        Assert.Equal(expectedUtc, ticks.Select(tick => $"{tick.Time.UtcDateTime:MM-dd HH:mm}"));
        Assert.All(ticks, tick => Assert.Equal(DateOnly.FromDateTime(tick.Time.Date).AddDays(1), tick.Monday));
    }

    [Theory]
    [InlineData("0 22 1 * MON", true)]
    [InlineData("0 0 22 1-7 * 1", true)]
    [InlineData("0 22 L * MON-FRI", true)]
    [InlineData("0 22 */2 * MON", false)]
    [InlineData("0 22 ? * MON#1", false)]
    [InlineData("0 22 1 1 *", false)]
    [InlineData("@weekly", false)]
    public void A_day_of_the_month_with_a_weekday_is_refused(string cron, bool isRefused)
    {
        var schedule = new RailGrid.Farm.Schedule("weekly", cron, "UTC", new("day", "", [], []), default);
        Assert.Equal(isRefused, Record.Exception(schedule.RequireOneMeaning)?.Message.Contains("both a day") ?? false);
    }

    [Fact]
    public async Task Missed_ticks_run_once_on_the_newest_demand_and_a_repeated_tick_does_not_run_again()
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        var weekday = (int)DateTime.UtcNow.AddDays(3).DayOfWeek;
        var body = new ScheduleBody(
            $"0 0 * * {weekday}",
            "day",
            await server.Upload("two-lines"),
            Demand: "counts",
            Set: ["search.evaluations=400", "search.islands=1"]
        );
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", body);
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", body);
        Assert.Contains(
            "another schedule",
            (
                await Assert.ThrowsAsync<JobFailedException>(() =>
                    server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", body with { Seed = 2 })
                )
            ).Message
        );
        async Task<JobView[]> DownFor(int days, int jobs)
        {
            await server.Stop();
            server.Ahead += TimeSpan.FromDays(days);
            await server.Start();
            await Daemon.Until(
                () => server.Farm.Get<ScheduleView[]>("schedules"),
                all => all[0].Next > server.GetUtcNow()
            );
            var all = await server.Farm.Get<JobView[]>("jobs?schedule=weekly");
            Assert.Equal(jobs, all.Length);
            return all;
        }

        Assert.Contains("no demand has been uploaded as 'counts'", (await DownFor(7, jobs: 1))[0].Error!.Message);

        var demand = await server.Farm.Upload<DemandView>(
            HttpMethod.Put,
            "demand/counts",
            InputFile.In(Places.Example("two-lines"), "demand.csv")!
        );
        var record = Directory.GetFiles(server.State[Schedule.Folder]).Single();
        var beforeTheTick = File.ReadAllBytes(record);
        var job = await server.Ended((await DownFor(21, jobs: 2))[0]);
        Assert.Equal(("finished", demand.Hash), (job.State, job.DemandHash));
        Assert.InRange(server.GetUtcNow() - job.Tick!.Value, TimeSpan.Zero, TimeSpan.FromDays(7));
        using var feed = new ZipArchive(new MemoryStream(await server.Farm.Download($"jobs/{job.Id}/gtfs")));
        Assert.Equal(
            1 + 7,
            new StreamReader(feed.GetEntry("calendar.txt")!.Open()).ReadToEnd().Trim().Split('\n').Length
        );

        // As if the silo had died after starting the job, before it could record the tick.
        File.WriteAllBytes(record, beforeTheTick);
        Assert.Equal(job.Ended, (await DownFor(0, jobs: 2))[0].Ended);

        await server.Farm.Delete("schedules/weekly");
        Assert.Empty(await server.Farm.Get<ScheduleView[]>("schedules"));
    }

    [Fact]
    public async Task A_tick_of_grouped_days_tries_the_previous_plan_on_the_new_demand()
    {
        Thorough.Require();
        const string FewSamples = "reliability.samples=2";
        using var folder = TempFolder.QuickRiverton();
        await using var server = await new TestServer().Start();
        string[] settings =
        [
            FewSamples,
            "search.evaluations=5000",
            "day.max_plans=2",
            "day.groups=[\"Mon-Fri\", \"Sat-Sun\"]",
        ];
        var cron = $"0 0 * * {(int)DateTime.UtcNow.AddDays(3).DayOfWeek}";
        var body = new ScheduleBody(
            cron,
            "day",
            await server.UploadFolder(folder.Root),
            Demand: "counts",
            Set: settings
        );
        await server.Farm.Send<ScheduleView>(HttpMethod.Put, "schedules/weekly", body);

        var first = await server.NextWeek(folder["demand.csv"]);
        Assert.Equal(("finished", null), (first.State, first.Comparison));

        var rows = File.ReadAllLines(folder["demand.csv"]);
        File.WriteAllLines(folder["demand.csv"], rows.Where((_, row) => row % 4 < 3));
        var second = await server.NextWeek(folder["demand.csv"]);
        Assert.Equal(first.Id, second.Comparison!.Previous);
        Assert.Contains("With the new plan in place of the previous plan, on Mon-Sun,", second.Comparison.Answer);

        await server.Farm.Send<Pruned>(HttpMethod.Post, "prune", new PruneBody(1000));
        var figures = await server.Farm.Get<JsonNode>($"jobs/{second.Id}/comparison");
        File.WriteAllBytes(folder["first.zip"], await server.Farm.Download($"jobs/{first.Id}/result"));
        await ZipFile.ExtractToDirectoryAsync(
            folder["first.zip"],
            folder["first"],
            TestContext.Current.CancellationToken
        );
        var byHand = InProcess
            .RailGrid(
                "compare",
                folder.Root,
                folder["first"],
                "today",
                "--json",
                "--set",
                "day.days=all",
                "--set",
                FewSamples
            )
            .Succeeded()
            .Json;
        Assert.Equal(byHand["a"]!["figures"]!.ToJsonString(), figures["a"]!["figures"]!.ToJsonString());
        Assert.Equal(0, (int)figures["b"]!["faults"]!);
        Assert.NotEmpty(await server.Farm.Download($"jobs/{second.Id}/comparison.html"));
    }
}
