using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>
/// A shared farm's API. Every call is safe to repeat, and is repeated through a dropped connection or a restart.
/// </summary>
internal sealed class RemoteFarm : IDisposable
{
    /// <summary>A farm that has never answered is more likely a wrong address than an outage.</summary>
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan FullDisk = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRead = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestTransfer = TimeSpan.FromMinutes(30);
    private readonly HttpClient http;
    private readonly Location where;
    private bool hasAnswered;

    public RemoteFarm(string url, string? token)
    {
        if (
            !Uri.TryCreate($"{url.TrimEnd('/')}{Api.Root}/", UriKind.Absolute, out var root)
            || root is not { Scheme: "http" or "https", UserInfo: "", Query: "" }
        )
        {
            throw new InputException(
                new("--farm"),
                "this is not a farm's address",
                $"Write it as {ServerOptions.DefaultUrl}, with the token in {ServerOptions.TokenVariable}"
            );
        }
        where = new Location(url);
        var handler = new SocketsHttpHandler
        {
            UseProxy = !root.IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            AllowAutoRedirect = false,
        };
        http = new HttpClient(handler) { BaseAddress = root, Timeout = Timeout.InfiniteTimeSpan };
        if (token is null)
            return;
        ServerOptions.RequireSendable(token);
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
        if (root is { Scheme: "http", IsLoopback: false })
            Terminal.Warn("The token is sent unencrypted. Use https beyond a network that you trust.");
    }

    /// <summary>Ends the waiting for a farm that is away.</summary>
    public CancellationToken GiveUp { get; set; }

    public static string Route(string collection, string name) => $"{collection}/{Uri.EscapeDataString(name)}";

    public async Task<T> Get<T>(string route) => Read<T>(await Call(HttpMethod.Get, route, null, LongestRead));

    public async Task<T> Send<T>(HttpMethod method, string route, object? body = null)
    {
        Func<HttpContent>? content = body is null ? null : () => JsonContent.Create(body, options: Api.Json);
        return Read<T>(await Call(method, route, content, LongestTransfer));
    }

    public Task Delete(string route) => Call(HttpMethod.Delete, route, null, LongestRead);

    public Task<byte[]> Download(string route) => Call(HttpMethod.Get, route, null, LongestTransfer);

    /// <summary>Of any size, by way of a scratch file.</summary>
    public Task<Stream> DownloadStream(string route) =>
        Call(HttpMethod.Get, route, null, LongestTransfer, async (body, stop) =>
            await Workspace.Buffered(await body.ReadAsStreamAsync(stop), stop)
        );

    public async Task<T> Upload<T>(HttpMethod method, string route, InputFile file) =>
        Read<T>(await Call(method, route, () => new StreamContent(file.OpenRaw()), LongestTransfer));

    /// <summary>Sends the files that have been read from a folder, and no others. Returns the scenario's id.</summary>
    public async Task<string> Upload(ScenarioFolder folder)
    {
        using var workspace = new Workspace();
        var packed = workspace.PathFor("scenario.zip");
        using (var zip = ZipFile.Open(packed, ZipArchiveMode.Create))
        {
            foreach (var name in folder.Hashes.Keys)
            {
                using var from = folder.Open(name)!.OpenRaw();
                using var to = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                from.CopyTo(to);
            }
        }
        return (await Upload<ScenarioView>(HttpMethod.Post, "scenarios", InputFile.At(packed))).Id;
    }

    public void Dispose() => http.Dispose();

    private static string? DetailOf(byte[] body)
    {
        try
        {
            return (JsonNode.Parse(body) as JsonObject)?["detail"]?.ToString();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private T Read<T>(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(body, Api.Json) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(where, "what answers there is not a RailGrid farm", "Check the address");
        }
    }

    private Task<byte[]> Call(HttpMethod method, string route, Func<HttpContent>? content, TimeSpan within) =>
        Call(method, route, content, within, (body, stop) => body.ReadAsByteArrayAsync(stop));

    private async Task<T> Call<T>(
        HttpMethod method,
        string route,
        Func<HttpContent>? content,
        TimeSpan within,
        Func<HttpContent, CancellationToken, Task<T>> read
    )
    {
        Stopwatch? away = null;
        while (true)
        {
            string trouble;
            try
            {
                using var timeout = new CancellationTokenSource(within);
                using var request = new HttpRequestMessage(method, route) { Content = content?.Invoke() };

                // A refusal then arrives before a large body is sent, and is not mistaken for a dropped connection.
                request.Headers.ExpectContinue = request.Content is StreamContent;
                using var response = await http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    timeout.Token
                );
                hasAnswered = true;
                if (response.IsSuccessStatusCode)
                    return await read(response.Content, timeout.Token);
                var body = await response.Content.ReadAsByteArrayAsync(timeout.Token);
                trouble = DetailOf(body) ?? $"{where} answered {(int)response.StatusCode} {response.ReasonPhrase}.";

                // A disk may be full for a moment. After that, someone has to act.
                var isFullForNow =
                    response.StatusCode == HttpStatusCode.InsufficientStorage && !(away?.Elapsed > FullDisk);
                if (!isFullForNow && KindOf(response.StatusCode) is { } kind)
                    throw new JobFailedException(new Failure(kind, trouble));
            }
            catch (Exception error) when (IsOfTheConnection(error))
            {
                trouble = $"The farm at {where} does not answer.";
            }
            if (away is null && hasAnswered)
                Terminal.Say($"{trouble} Trying again, for {Patience.TotalMinutes} minutes at most.");
            away ??= Stopwatch.StartNew();
            var worthWaiting = hasAnswered ? Patience : FirstContact;
            if (away.Elapsed > worthWaiting || GiveUp.IsCancellationRequested)
            {
                const string Advice =
                    "Check the address, and that railgrid serve is running. A job that it has taken carries on.";
                throw new JobFailedException(new Failure(FailureKind.BadInput, $"{trouble} {Advice}"));
            }
            await Task.Delay(RetryAfter);
        }
    }

    private static bool IsOfTheConnection(Exception error) =>
        error is HttpRequestException or HttpIOException or OperationCanceledException
        || error is IOException { InnerException: SocketException };

    /// <summary>Null for an answer that waiting may change.</summary>
    private static FailureKind? KindOf(HttpStatusCode status) =>
        status switch
        {
            HttpStatusCode.TooManyRequests
            or HttpStatusCode.BadGateway
            or HttpStatusCode.ServiceUnavailable
            or HttpStatusCode.GatewayTimeout => null,
            HttpStatusCode.UnprocessableEntity => FailureKind.Infeasible,
            HttpStatusCode.InsufficientStorage => FailureKind.Unavailable,
            >= HttpStatusCode.InternalServerError => FailureKind.Internal,
            _ => FailureKind.BadInput,
        };
}
