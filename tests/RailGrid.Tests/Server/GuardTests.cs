using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class GuardTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_consoles_cookie_only_reads_and_expires()
    {
        await using var server = await new TestServer { Token = "right" }.Start();
        using var signIn = new HttpRequestMessage(HttpMethod.Post, "session")
        {
            Headers = { Authorization = new("Bearer", "right") },
        };
        Assert.DoesNotContain(
            "right",
            (await server.Http.SendAsync(signIn, Stop)).Headers.GetValues("Set-Cookie").Single()
        );

        Assert.Equal(HttpStatusCode.OK, (await server.Http.GetAsync("jobs", Stop)).StatusCode);
        await Refused(await server.Post("prune", new PruneBody(0)), HttpStatusCode.Unauthorized, "token");
        server.Ahead = TimeSpan.FromHours(13);
        await Refused(await server.Http.GetAsync("jobs", Stop), HttpStatusCode.Unauthorized, "token");
    }

    [Theory]
    [InlineData("http://0.0.0.0:8080", "127.0.0.1")]
    [InlineData("http://*:8080", "127.0.0.1")]
    [InlineData("http://[::]:8080", "127.0.0.1")]
    [InlineData("http://localhost.example:8080", "127.0.0.1")]
    [InlineData("http://127.0.0.1:8080", "192.0.2.1")]
    public void Beyond_loopback_there_must_be_a_token(string url, string siloAddress)
    {
        var options = new ServerOptions(
            ServerRole.All,
            ["http://[::1]:1", url],
            "",
            null,
            new FarmNode(null, 1, IPAddress.Parse(siloAddress)),
            new(1),
            new(1, 1)
        );
        Assert.Contains(ServerOptions.TokenVariable, Assert.Throws<InputException>(options.Validate).Message);
        (options with { Token = "secret" }).Validate();
    }

    [Fact]
    public void A_bad_connection_string_is_not_repeated() =>
        Assert.DoesNotContain(
            "hunter2",
            Assert
                .Throws<InputException>(() => new StorageAccount("AccountName=a;AccountKey=hunter2!", "railgrid"))
                .Message
        );

    [Fact]
    public async Task Bad_requests_are_refused_with_their_cause_and_store_nothing()
    {
        await using var server = await new TestServer().Start();
        foreach (var (header, value) in new[] { ("Origin", "http://elsewhere.example"), ("Host", "elsewhere.example") })
        {
            using var foreign = new HttpRequestMessage(HttpMethod.Get, "jobs") { Headers = { { header, value } } };
            await Refused(await server.Http.SendAsync(foreign, Stop), HttpStatusCode.Forbidden, "own machine");
        }
        foreach (var name in new[] { "../escaped.csv", "/escaped.csv", "a\\..\\..\\escaped.csv" })
            await Refused(await server.Post("scenarios", Zip((name, [1]))), HttpStatusCode.BadRequest, "leads out");
        await Refused(
            await server.Post("scenarios", Zip(("padding.csv", new byte[5 << 20]))),
            HttpStatusCode.RequestEntityTooLarge,
            "unpacks to more than 4 MB"
        );
        await Refused(
            await server.Post("scenarios", Zip(("demand.csv", Gzip(new byte[5 << 20])))),
            HttpStatusCode.RequestEntityTooLarge,
            "unpacks"
        );
        await Refused(
            await server.Http.PutAsync("demand/big", new ByteArrayContent(Gzip(new byte[5 << 20])), Stop),
            HttpStatusCode.RequestEntityTooLarge,
            "unpacks"
        );
        using var large = new HttpRequestMessage(HttpMethod.Post, "scenarios")
        {
            Content = new ByteArrayContent(new byte[2 << 20]),
            Headers = { ExpectContinue = true },
        };
        await Refused(await server.Http.SendAsync(large, Stop), HttpStatusCode.RequestEntityTooLarge, "too large");
        await Refused(
            await server.Http.PutAsync("demand/odd", new StringContent("a,b\n1,2\n"), Stop),
            HttpStatusCode.BadRequest,
            "origin"
        );
        var spoilt = await Refused(
            await server.Post(
                "scenarios",
                Zip(("lines.csv", Encoding.UTF8.GetBytes("line,direction,station,run_s,dwell_s\n1,0,nowhere,0,30\n")))
            ),
            HttpStatusCode.BadRequest,
            "nowhere"
        );
        Assert.Equal(("lines.csv", 2), ((string)spoilt["faults"]![0]!["file"]!, (int)spoilt["faults"]![0]!["line"]!));
        Assert.Equal(["queue"], Directory.GetFileSystemEntries(server.State.Root).Select(Path.GetFileName));

        var scenario = await server.Upload("four-stations");
        await Refused(await server.Post("jobs", new JobBody("route", scenario)), HttpStatusCode.BadRequest, "routes");
        await Refused(
            await server.Post("jobs", new JobBody("routes", "../lock")),
            HttpStatusCode.BadRequest,
            "no scenario"
        );
        await Refused(
            await server.Post("jobs", new JobBody("routes", scenario, ["routes.stp_s=1"])),
            HttpStatusCode.BadRequest,
            "routes.step_s"
        );
        await Refused(
            await server.Post(
                "jobs",
                new
                {
                    Problem = "routes",
                    Scenario = scenario,
                    Sead = 2,
                }
            ),
            HttpStatusCode.BadRequest,
            "sead"
        );
        await Refused(
            await server.Post("jobs", new JobBody("week", scenario, [$"week.line_plan='{server.State["lock"]}'"])),
            HttpStatusCode.BadRequest,
            "plain file name"
        );
        await Refused(await server.Http.GetAsync("jobs/nothing", Stop), HttpStatusCode.NotFound, "nothing");
    }

    private static async Task<JsonNode> Refused(HttpResponseMessage response, HttpStatusCode status, string cause)
    {
        var problem = JsonNode.Parse(await response.Content.ReadAsStringAsync(Stop))!;
        Assert.Contains(cause, (string?)problem["detail"]);
        Assert.Equal(
            (status, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType)
        );
        return problem;
    }

    /// <summary>The example four-stations, with one file added or replaced.</summary>
    private static ByteArrayContent Zip((string Name, byte[] Contents) file)
    {
        var files = new Dictionary<string, byte[]>();
        foreach (var path in Directory.GetFiles(Places.Example("four-stations")))
            files[Path.GetFileName(path)] = File.ReadAllBytes(path);
        files[file.Name] = file.Contents;
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, contents) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(contents);
            }
        }
        return new ByteArrayContent(bytes.ToArray());
    }

    private static byte[] Gzip(byte[] contents)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.Optimal))
            gzip.Write(contents);
        return bytes.ToArray();
    }
}
