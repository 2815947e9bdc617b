using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Farm;

namespace RailGrid.Tests.Server;

public class ServeTests
{
    [Fact]
    public async Task The_command_line_survives_a_server_that_is_killed_and_restarted()
    {
        Thorough.Require();
        using var folder = new TempFolder();
        var url = $"http://127.0.0.1:{FarmNode.FreePort(IPAddress.Loopback)}";
        string[] serve = ["serve", "--state", folder["state"], "--urls", url, "--threads", "1"];
        string[] solve =
        [
            "solve",
            "routes",
            Places.Example("guangzhou-line3"),
            "--set",
            "routes.method=evolve",
            "--set",
            "search.evaluations=40000",
            "--out",
        ];
        using var first = Daemon.RailGrid(serve);
        await first.Says("Listening on");
        Assert.Contains("another server is using this folder", InProcess.RailGrid(serve).Error);

        using var client = RunningProgram.StartRailGrid([.. solve, folder["remote"], "--farm", url]);
        client.WaitUntil(() => Directory.Exists(folder["state/journals"]));
        first.Kill();
        using var second = Daemon.RailGrid(serve);
        Assert.Contains("Trying again", client.Finish().Succeeded().Error);

        InProcess.RailGrid([.. solve, folder["local"]]).Succeeded();
        Assert.Equal(Scenarios.RepeatableFiles(folder["local"]), Scenarios.RepeatableFiles(folder["remote"]));
        var job = InProcess.RailGrid("jobs", "list", "--json", "--farm", url).Succeeded().Json.AsArray().Single()!;
        Assert.Equal(("finished", 2), ((string)job["state"]!, (int)job["attempts"]!));
        InProcess
            .RailGrid(
                "jobs",
                "fetch",
                (string)job["id"]!,
                "--out",
                folder["fetched"],
                "--gtfs",
                folder["feed.zip"],
                "--farm",
                url
            )
            .Succeeded();
        Assert.Equal(Scenarios.RepeatableFiles(folder["local"]), Scenarios.RepeatableFiles(folder["fetched"]));
        Assert.True(File.Exists(folder["feed.zip"]));
        Assert.Equal(2, InProcess.RailGrid("jobs", "show", "nothing", "--farm", url).ExitCode);
    }

    [Fact]
    public async Task A_job_is_one_trace_and_all_three_signals_reach_a_collector()
    {
        Thorough.Require();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        using var folder = new TempFolder();
        var endpoint = $"http://127.0.0.1:{FarmNode.FreePort(IPAddress.Loopback)}/";
        using var collector = new HttpListener { Prefixes = { endpoint } };
        var received = new ConcurrentDictionary<string, string>();
        collector.Start();
        _ = Task.Run(
            async () =>
            {
                while (true)
                {
                    var call = await collector.GetContextAsync();
                    var body = await new StreamReader(call.Request.InputStream, Encoding.Latin1).ReadToEndAsync();
                    received.AddOrUpdate(call.Request.RawUrl!, body, (_, earlier) => earlier + body);
                    call.Response.Close();
                }
            },
            TestContext.Current.CancellationToken
        );

        using var server = Daemon.RailGrid(
            ["serve", "--state", folder["state"], "--urls", "http://127.0.0.1:0"],
            new Dictionary<string, string?>
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            }
        );
        InProcess
            .RailGrid(
                "sweep",
                "first-train",
                Places.Example("first-trains"),
                "--vary",
                "search.islands=2,3",
                "--set",
                "search.evaluations=3000",
                "--out",
                folder["out"],
                "--farm",
                await server.Says("Listening on ")
            )
            .Succeeded();
        Assert.Equal(0, await server.Terminate());

        // In protobuf a span starts with field 1, its trace id of 16 bytes, and field 2, its own id of 8.
        var traces = System
            .Text.RegularExpressions.Regex.Matches(received["/v1/traces"], @"(?s)\x0A\x10(.{16})\x12\x08")
            .Select(span => span.Groups[1].Value)
            .ToList();
        Assert.True(traces.Count > 3 + 5, "a job, two searches and their units");
        Assert.Single(traces.Distinct());
        Assert.All(["job", "search", "unit"], name =>
            Assert.Contains($"*{(char)name.Length}{name}", received["/v1/traces"], StringComparison.Ordinal)
        );
        Assert.All(["evaluations", "queue", "hypervolume", "unit.duration"], name =>
            Assert.Contains($"railgrid.{name}", received["/v1/metrics"], StringComparison.Ordinal)
        );
        Assert.Contains("is Finished", received["/v1/logs"], StringComparison.Ordinal);
        Assert.Equal(2, JsonNode.Parse(folder.Read("out/result.json"))!["points"]!.AsArray().Count);
    }
}
