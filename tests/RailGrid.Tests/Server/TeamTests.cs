using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RailGrid.Cli;
using RailGrid.Farm;
using RailGrid.Server;
using InputFile = RailGrid.Formats.InputFile;

namespace RailGrid.Tests.Server;

public class TeamTests
{
    private const string Token = "the-farms-own";

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Every_route_answers_each_role_as_it_should_and_nobody_without_one()
    {
        await using var server = await new TestServer { Token = Token }.Start();
        var routes = (await server.Farm.Get<JsonObject>("openapi.json"))["paths"]!
            .AsObject()
            .SelectMany(path =>
                path.Value!.AsObject().Select(method => $"{method.Key} {path.Key.Replace($"{Api.Root}/", "")}")
            )
            .Append("get openapi.json")
            .ToList();
        Assert.Contains("post jobs/{id}/cancel", routes);
        static Role? Needed(string route) =>
            route switch
            {
                "get /healthz" or "get /livez" or "get sign-in" => null,
                "post prune" or "get audit" or "get users" or "put users/{user}" or "delete users/{user}" =>
                    Role.Administrator,
                _ when Regex.IsMatch(route, "^get | session$|/tokens/") => Role.Viewer,
                _ => Role.Planner,
            };

        List<(string Name, string? Token, Role? Role)> callers =
        [
            ("none", null, null),
            ("x", Token[..^1], null),
            ("x", Token, Role.Administrator),
        ];
        foreach (var role in Enum.GetValues<Role>())
            callers.Add(($"a-{role}", await server.AddUser($"a-{role}", role.InWords()), role));
        callers.Add(("x", $"{callers[^1].Token}0", null));
        foreach (var route in routes)
        {
            foreach (var (name, token, role) in callers)
            {
                var status = await Status(server, route.Replace("{user}/tokens", $"{name}/tokens"), token);
                var refusal = role is null ? HttpStatusCode.Unauthorized : HttpStatusCode.Forbidden;
                var isAllowed = Needed(route) is null || role >= Needed(route);
                var isRefused = status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden;
                Assert.True(isAllowed ? !isRefused : status == refusal, $"{route} answered {name} with {status}");
                Assert.NotEqual(HttpStatusCode.InternalServerError, status);
            }
        }
    }

    [Fact]
    public async Task Everything_says_who_made_it_only_they_may_end_it_and_the_audit_log_has_it_all()
    {
        await using var server = await new TestServer { Token = Token }.Start();
        var secret = await server.AddUser("north", "planner");
        using var north = new RemoteFarm(server.Url, secret);
        var south = await server.AddUser("south", "planner");
        var scenario = await north.Send<ScenarioView>(HttpMethod.Post, "examples/first-trains");
        var week = await north.Send<ScenarioView>(HttpMethod.Post, "examples/high-speed-week");
        var job = await north.Send<JobView>(
            HttpMethod.Post,
            "jobs?client=a",
            new JobBody("first-train", scenario.Id, TestServer.Endless)
        );
        var demand = await north.Upload<DemandView>(
            HttpMethod.Put,
            "demand/counts",
            InputFile.At(Path.Combine(Places.Example("four-stations"), "demand.csv"))
        );
        var schedule = await north.Send<ScheduleView>(
            HttpMethod.Put,
            "schedules/weekly",
            new ScheduleBody("0 22 29 2 *", "week", week.Id)
        );
        Assert.All([scenario.MadeBy, job.MadeBy, demand.MadeBy, schedule.MadeBy], maker =>
            Assert.Equal("north", maker)
        );

        string[] endings =
        [
            $"post jobs/{job.Id}/cancel",
            "delete demand/counts",
            "delete schedules/weekly",
            "delete users/north/tokens/first",
        ];
        foreach (var ending in endings)
            Assert.Equal(HttpStatusCode.Forbidden, await Status(server, ending, south));
        await Status(server, $"post jobs/{job.Id}/leave?client=a", south);
        job = await server.Until(job, now => now.Plans > 0);
        Assert.Equal(("running", false), (job.State, job.Stopping));
        foreach (var ending in endings)
            await Status(server, ending, secret);
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(server, "get jobs", secret));
        await server.Prune(0);

        var audit = (await server.Audit()).Reverse().ToList();
        Assert.All(audit, entry =>
            Assert.Equal(("127.0.0.1", true), (entry.Address, entry.Time > job.Submitted.AddMinutes(-5)))
        );
        Assert.Equal(
            [
                "added scenario",
                "added scenario",
                "submitted job",
                "uploaded demand",
                "set schedule",
                "cancelled job",
                "removed demand",
                "removed schedule",
                "revoked token",
            ],
            audit.Where(entry => entry.User == "north").Select(entry => entry.Action)
        );
        Assert.Equal(4, audit.Count(entry => entry is { User: "south", Action: "was refused another user's" }));
        Assert.Equal(
            [(null, "GET /api/v1/jobs"), ("administrator", "what is older than 0 days")],
            audit[^2..].Select(entry => (entry.User, entry.Target))
        );
        var stored = Directory
            .GetFiles(server.State["users"])
            .Concat(Directory.GetFiles(server.State["audit"], "*", SearchOption.AllDirectories));
        Assert.All(stored, path =>
            Assert.DoesNotMatch($"{Token}|{secret[^20..]}|{south[^20..]}", File.ReadAllText(path))
        );
    }

    [Fact]
    public async Task A_token_and_its_cookie_end_with_a_sign_out_its_days_a_new_token_and_their_user()
    {
        await using var server = await new TestServer { Token = Token }.Start();
        var token = await server.AddUser("north", "planner");
        async Task<string> Cookie(string with)
        {
            using var answer = await Send(server, "post session", with);
            return answer.Headers.GetValues("Set-Cookie").Single();
        }
        async Task<bool> Reads(string cookie) => await Status(server, "get jobs", cookie: cookie) == HttpStatusCode.OK;

        var first = await Cookie(token);
        var second = await Cookie(token);
        Assert.DoesNotContain("path", first, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(server, "post examples/two-lines", cookie: first));
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(server, "get jobs", first.Split('=', ';')[1]));
        await Status(server, "delete session", cookie: first);
        Assert.Equal((false, true), (await Reads(first), await Reads(second)));

        var brief = (
            await server.Farm.Send<TokenView>(HttpMethod.Put, "users/NORTH/tokens/first", new TokenBody(2))
        ).Token;
        Assert.Equal(
            (HttpStatusCode.Unauthorized, false),
            (await Status(server, "get jobs", token), await Reads(second))
        );
        using var own = new RemoteFarm(server.Url, brief);
        Assert.NotNull(
            (await own.Send<TokenView>(HttpMethod.Put, "users/north/tokens/another", new TokenBody())).Expires
        );
        server.Ahead = TimeSpan.FromDays(3);
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(server, "get jobs", brief));

        token = await server.AddUser("north", "viewer");
        var last = await Cookie(token);
        await server.Farm.Delete("users/north");
        Assert.Equal(
            (HttpStatusCode.Unauthorized, false),
            (await Status(server, "get jobs", token), await Reads(last))
        );

        var ofTheFarm = await Cookie(Token);
        await server.Stop();
        await server.Start();
        Assert.True(await Reads(ofTheFarm));
        var rotated = await new TestServer { Token = "another", State = server.State }.Start();
        Assert.Equal(HttpStatusCode.Unauthorized, await Status(rotated, "get jobs", cookie: ofTheFarm));
        await rotated.Stop();
    }

    [Fact]
    public async Task Strangers_cannot_fill_the_store_with_refusals()
    {
        await using var server = await new TestServer { Token = Token }.Start();
        for (var guess = 0; guess < 5 * AuditLog.RefusalsAMinute; guess++)
            await Status(server, "get jobs", $"{guess}");
        Assert.InRange((await server.Audit()).Length, AuditLog.RefusalsAMinute, 3 * AuditLog.RefusalsAMinute);
    }

    [Fact]
    public async Task The_command_line_keeps_users_and_tokens_and_reads_the_audit_log()
    {
        await using var server = await new TestServer { Token = Token }.Start();
        async Task<string> Run(string token, string command)
        {
            using var run = Clusters.Daemon.RailGrid(
                [.. command.Split(), "--farm", server.Url],
                new Dictionary<string, string?> { [ServerOptions.TokenVariable] = token }
            );
            await run.Ends();
            return run.Log;
        }
        await Run(Token, "users add north@example.org --role viewer");
        var own = Regex.Match(await Run(Token, "tokens add nightly --user north@example.org"), @"railgrid_\w+").Value;
        Assert.Contains("nightly", await Run(own, "tokens list"));
        Assert.Contains("needs the role of administrator", await Run(own, "users list"));
        await Run(own, "tokens revoke nightly");
        Assert.Contains("revoked token", await Run(Token, "audit --json"));
    }

    private static async Task<HttpStatusCode> Status(
        TestServer server,
        string route,
        string? token = null,
        string? cookie = null
    )
    {
        using var answer = await Send(server, route, token, cookie);
        return answer.StatusCode;
    }

    /// <param name="route">With its method first.</param>
    private static async Task<HttpResponseMessage> Send(
        TestServer server,
        string route,
        string? token,
        string? cookie = null
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
        {
            BaseAddress = server.Http.BaseAddress,
        };
        using var request = new HttpRequestMessage(HttpMethod.Parse(route.Split()[0]), route.Split()[1]);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        request.Headers.Add(SignIns.OwnPageHeader, "yes");
        if (cookie is not null)
            request.Headers.Add("Cookie", cookie.Split(';')[0]);
        return await http.SendAsync(request, Stop);
    }
}
