using System.Net;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class DamageTests
{
    private static readonly CancellationToken Stop = TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_damaged_record_of_any_kind_is_set_aside_and_named_and_the_rest_are_served()
    {
        Thorough.Require();
        await using var setUp = await new TestServer().Start();
        var request = new JobBody("routes", await setUp.Upload("four-stations"));
        var filed = await setUp.Ended(await setUp.Submit(request));
        var sound = await setUp.Ended(await setUp.Submit(request with { Seed = 2 }));
        await setUp.Filed();
        var open = await setUp.Submit(
            new JobBody("first-train", await setUp.Upload("first-trains"), TestServer.Endless)
        );
        await setUp.Stop();
        string[] keys = [Ticket.KeyOf(filed.Id), Ticket.KeyOf(open.Id), "schedules/a", "demand/b", "scenarios/c"];
        foreach (var (key, remains) in keys.Zip(["{\"Id\":\"12", "", "null", "{}", "\0\0\0"]))
            await new FolderBlobStore(setUp.State.Root).Write(key, System.Text.Encoding.UTF8.GetBytes(remains));

        using var server = Daemon.RailGrid(["serve", "--state", setUp.State.Root, "--urls", "http://127.0.0.1:0"]);
        var url = await server.Says("Listening on ");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(url) };
        await Daemon.Until(() => http.GetAsync("healthz", Stop), answer => answer.IsSuccessStatusCode);
        Outcome Command(params string[] words) => InProcess.RailGrid([.. words, "--farm", url]);

        Assert.Contains("5 damaged files", Command("jobs", "prune", "--older-than", "30").Succeeded().Error);
        var listed = Command("jobs", "list", "--json").Succeeded().Json.AsArray();
        Assert.Equal([sound.Id, filed.Id], listed.Select(job => (string)job!["id"]!));
        Assert.Contains(
            "front.csv",
            ResultFiles.Unpack(await http.GetByteArrayAsync($"api/v1/jobs/{filed.Id}/result", Stop)).Keys
        );
        Assert.Contains("its record was damaged", Command("jobs", "show", open.Id).Error);
        Assert.All(keys, key => Assert.Contains($"The stored {key} is damaged", server.Log));
        server.Kill();
        await setUp.Start();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_damaged_result_is_made_again_while_the_command_line_waits(bool isSweep)
    {
        Thorough.Require();
        await using var server = await new TestServer().Start();
        string[] vary = isSweep ? ["trains.capacity=40,50,60"] : [];
        var job = await server.Ended(
            await server.Submit(new JobBody("routes", await server.Upload("four-stations"), Vary: vary))
        );
        using var folder = new TempFolder();
        void Fetch(string name) =>
            InProcess.RailGrid("jobs", "fetch", job.Id, "--out", folder[name], "--farm", server.Url).Succeeded();
        Fetch("before");
        var parts = await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts");
        Spoil(server.State[$"blobs/{parts[^1].Hash}"]);

        Fetch("after");
        Assert.Equal(Scenarios.RepeatableFiles(folder["before"]), Scenarios.RepeatableFiles(folder["after"]));
        Assert.Equal(
            parts.Skip(1).SkipLast(1),
            (await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts")).Skip(1).SkipLast(1)
        );
        Assert.Contains("made again", Assert.Single(Assert.Single(await server.Jobs()).Warnings));
    }

    [Fact]
    public async Task A_whole_download_that_meets_a_damaged_part_breaks_off_and_then_succeeds()
    {
        await using var server = await new TestServer().Start();
        var request = new JobBody("routes", await server.Upload("four-stations"), Vary: ["trains.capacity=40,50"]);
        var job = await server.Ended(await server.Submit(request));
        var before = ResultFiles.Unpack(await server.Farm.Download($"jobs/{job.Id}/result"));
        Spoil(server.State[$"blobs/{(await server.Farm.Get<ResultPart[]>($"jobs/{job.Id}/parts"))[^1].Hash}"]);

        await Assert.ThrowsAsync<HttpRequestException>(() =>
            server.Http.GetByteArrayAsync($"jobs/{job.Id}/result", Stop)
        );
        var after = ResultFiles.Unpack(await server.Farm.Download($"jobs/{job.Id}/result"));
        Assert.Equal(before.Keys, after.Keys);
        Assert.Equal(before["points/002/front.csv"], after["points/002/front.csv"]);
    }

    [Fact]
    public async Task Damaged_inputs_are_made_again_from_the_upload_and_a_damaged_upload_is_mended_by_another()
    {
        await using var server = await new TestServer().Start();
        var request = new JobBody("routes", await server.Upload("four-stations"));
        var uploaded = Directory.GetFiles(server.State["blobs"]);
        server.BeforeStoring = (_, key) =>
            key.StartsWith(JobRecord.Folder) ? throw new IOException() : Task.CompletedTask;
        var job = await server.Submit(request);
        foreach (var path in Directory.GetFiles(server.State["blobs"]).Except(uploaded))
            Spoil(path);
        server.BeforeStoring = null;
        Assert.Equal("finished", (await server.Ended(job)).State);

        Spoil(uploaded[0]);
        var refused = await server.Post("jobs", request with { Seed = 2 });
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Contains("Upload it again", await refused.Content.ReadAsStringAsync(Stop));
        Spoil(uploaded[1]);
        await server.Upload("four-stations");
        Assert.Equal("finished", (await server.Ended(await server.Submit(request with { Seed = 2 }))).State);
    }

    private static void Spoil(string path)
    {
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, bytes);
    }
}
