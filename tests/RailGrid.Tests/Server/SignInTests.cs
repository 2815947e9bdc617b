using System.Net;
using System.Net.Http.Json;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public sealed class SignInTests : IAsyncDisposable
{
    private const string North = "north@example.org";
    private readonly LoopbackProvider provider = new() { Claims = { ["email"] = "North@example.org" } };

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_user_signs_in_through_any_api_node_behind_a_prefix_and_out_on_the_server()
    {
        await using var server = await Farm("/rail");
        await server.AddUser(North, "planner");
        var other = await new TestServer
        {
            Token = server.Token,
            State = server.State,
            Provider = server.Provider,
        }.Start();
        var visitor = new Visitor(server);

        Assert.Equal($"{server.Url}/rail/", await visitor.SignIn(comingBackTo: other));
        await other.Stop();
        using var shown = await visitor.Call(HttpMethod.Get, "session");
        Assert.Equal(
            new SessionView(North, "planner", false, true),
            await shown.Content.ReadFromJsonAsync<SessionView>(Api.Json, Stop)
        );
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await visitor.Call(HttpMethod.Post, "examples/two-lines")).StatusCode
        );
        Assert.Equal(
            HttpStatusCode.OK,
            (await visitor.Call(HttpMethod.Post, "examples/two-lines", isOwnPage: true)).StatusCode
        );

        var copied = visitor.Cookies.GetAllCookies().Single(cookie => cookie.Name == "railgrid").Value;
        await visitor.Call(HttpMethod.Delete, "session");
        Assert.DoesNotContain(visitor.Cookies.GetAllCookies(), cookie => cookie.Name == "railgrid");
        visitor.Cookies.Add(new Uri(server.Url), new Cookie("railgrid", copied));
        Assert.Equal(HttpStatusCode.Unauthorized, (await visitor.Call(HttpMethod.Get, "jobs")).StatusCode);
    }

    [Fact]
    public async Task Strangers_namesakes_and_false_tokens_are_refused_and_audited()
    {
        await using var server = await Farm("");
        await server.AddUser(North, "viewer");
        Assert.Equal($"{server.Url}/", await new Visitor(server).SignIn());
        (string Claim, object Value, string Outcome)[] cases =
        [
            ("email", "stranger@example.org", "unknown"),
            ("email", User.Administrator, "unknown"),
            ("email_verified", false, "unknown"),
            ("sub", "2", "unknown"),
            ("aud", "another-client", "failed"),
            ("iss", "http://127.0.0.1:1", "failed"),
            ("nonce", "replayed", "failed"),
            ("forged", true, "failed"),
        ];
        foreach (var (claim, value, outcome) in cases)
        {
            provider.Claims = new() { ["email"] = North, [claim] = value };
            provider.Forges = claim == "forged";
            var visitor = new Visitor(server);
            Assert.Equal((claim, $"{server.Url}/#refused/{outcome}"), (claim, await visitor.SignIn()));
            Assert.Equal(HttpStatusCode.Unauthorized, (await visitor.Call(HttpMethod.Get, "jobs")).StatusCode);
        }
        Assert.Equal(cases.Length, (await server.Audit()).Count(entry => entry.Action == "was refused a sign-in:"));
    }

    [Fact]
    public async Task In_a_browser_an_administrator_signs_in_adds_a_user_makes_a_token_and_signs_out()
    {
        await using var server = await Farm("");
        await server.AddUser(North, "administrator");
        await using var browser = await Browser.Open();
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync($"{server.Url}/#account");
        await user.See("Or with a token", "provider");
        await user.Follow("Sign in with your account");
        await user.See($"signed in as {North}", "account");

        await user.Fill("User name", "south@example.org");
        await user.Press("Add or change");
        await user.See("gave the role of planner to south@example.org", "users");
        await user.Fill("Token name", "nightly");
        await user.Press("Make a token");
        await user.Page.SetViewportSizeAsync(390, 800);
        await user.See("Copy it now", "token");
        using var script = new RailGrid.Cli.RemoteFarm(server.Url, await user.Field("New token").InputValueAsync());
        Assert.Equal(North, (await script.Get<SessionView>("session")).User);
        await user.Press("Sign out");
        await user.See("Or with a token", "signed-out");
    }

    public ValueTask DisposeAsync() => provider.DisposeAsync();

    private Task<TestServer> Farm(string prefix)
    {
        var port = FarmNode.FreePort(IPAddress.Loopback);
        var publicUrl = new Uri($"http://127.0.0.1:{port}{prefix}");
        var signIn = new SignInProvider(
            new(provider.Url),
            LoopbackProvider.Client,
            LoopbackProvider.Secret,
            "email",
            publicUrl
        );
        return new TestServer
        {
            Token = "the-farms-own",
            Port = port,
            Provider = signIn,
        }.Start();
    }

    /// <summary>Keeps cookies as a browser does, and stands in for a proxy that strips the prefix.</summary>
    private sealed class Visitor(TestServer server)
    {
        private readonly string front = $"{server.Provider!.PublicUrl}".TrimEnd('/');

        public CookieContainer Cookies { get; } = new();

        /// <summary>Returns where it ends up.</summary>
        public async Task<string> SignIn(TestServer? comingBackTo = null)
        {
            var atProvider = (await Call(HttpMethod.Get, "sign-in")).Headers.Location!;
            var back = (await Send(HttpMethod.Get, atProvider, server)).Headers.Location!;
            Assert.StartsWith($"{front}{SignInProvider.Callback}?", $"{back}");
            return $"{new Uri(back, (await Send(HttpMethod.Get, back, comingBackTo ?? server)).Headers.Location!)}";
        }

        public Task<HttpResponseMessage> Call(HttpMethod method, string route, bool isOwnPage = false) =>
            Send(method, new Uri($"{front}{Api.Root}/{route}"), server, isOwnPage);

        private async Task<HttpResponseMessage> Send(
            HttpMethod method,
            Uri url,
            TestServer node,
            bool isOwnPage = false
        )
        {
            using var http = new HttpClient(
                new SocketsHttpHandler
                {
                    UseProxy = false,
                    UseCookies = false,
                    AllowAutoRedirect = false,
                }
            );
            using var request = new HttpRequestMessage(method, url.AbsoluteUri.Replace(front, node.Url));
            request.Headers.TryAddWithoutValidation("Cookie", Cookies.GetCookieHeader(url));
            if (isOwnPage)
                request.Headers.Add(SignIns.OwnPageHeader, "yes");
            var answer = await http.SendAsync(request, Stop);
            foreach (var cookie in answer.Headers.TryGetValues("Set-Cookie", out var set) ? set : [])
                Cookies.SetCookies(url, cookie);
            return answer;
        }
    }
}
