using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using RailGrid.Farm;

namespace RailGrid.Clusters;

internal enum StorageFault
{
    /// <summary>Refused in a way that Azure's client does not try again.</summary>
    Refused,
    Busy,
    Delayed,

    /// <summary>Carried out, and then refused all the same.</summary>
    DoneButRefused,

    /// <summary>Carried out, and its connection cut, so that Azure's client sends it again.</summary>
    AnswerLost,

    /// <summary>Carried out, and once more a little later.</summary>
    Duplicated,
}

/// <summary>
/// Stands between a cluster and its Azurite, on loopback, and does to calls what it has been told to.
/// </summary>
internal sealed class FaultyStorage : IDisposable
{
    private readonly ConcurrentQueue<Strike> onWrites = new();
    private readonly ConcurrentQueue<Strike> onReads = new();
    private readonly HttpClient azurite;
    private readonly WebApplication app;

    public FaultyStorage(int blobPort)
    {
        azurite = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{blobPort}"),
        };
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(Serve);
        app.StartAsync().GetAwaiter().GetResult();
    }

    public int Port => new Uri(app.Urls.First()).Port;

    /// <summary>Ends when the next write, or read, has met the fault.</summary>
    public Task Arm(StorageFault fault, bool isOnWrite, TimeSpan delay)
    {
        var strike = new Strike(fault, delay, new(TaskCreationOptions.RunContinuationsAsynchronously));
        (isOnWrite ? onWrites : onReads).Enqueue(strike);
        return strike.Met.Task;
    }

    public void Dispose()
    {
        ((IDisposable)app).Dispose();
        azurite.Dispose();
    }

    private static async Task Relay(HttpResponseMessage answer, HttpResponse response)
    {
        response.StatusCode = (int)answer.StatusCode;
        foreach (var (name, values) in answer.Headers.NonValidated.Concat(answer.Content.Headers.NonValidated))
        {
            if (name is not ("Transfer-Encoding" or "Connection" or "Keep-Alive"))
                response.Headers[name] = values.ToString();
        }
        await answer.Content.CopyToAsync(response.Body);
    }

    private async Task Serve(HttpContext call)
    {
        using var body = new MemoryStream();
        await call.Request.Body.CopyToAsync(body);
        var send = Sender(call, body.ToArray());
        var strike = StrikeFor(call.Request);
        strike?.Met.SetResult();
        if (strike?.Fault is StorageFault.Refused or StorageFault.Busy)
        {
            call.Response.StatusCode = strike.Fault == StorageFault.Busy ? 503 : 403;
            return;
        }
        if (strike?.Fault == StorageFault.Delayed)
            await Task.Delay(strike.Delay);

        using var answer = await send();
        if (strike?.Fault == StorageFault.Duplicated)
            _ = Task.Delay(strike.Delay).ContinueWith(_ => send(), TaskScheduler.Default);
        if (strike?.Fault == StorageFault.AnswerLost)
            call.Abort();
        else if (strike?.Fault == StorageFault.DoneButRefused)
            call.Response.StatusCode = 403;
        else
            await Relay(answer, call.Response);
    }

    /// <summary>
    /// A probe or a look for schedules comes every few seconds, and would use up faults meant for work.
    /// </summary>
    private Strike? StrikeFor(HttpRequest request)
    {
        var isRoutine =
            request.Path.Value!.EndsWith($"/{StorageProbe.Key}", StringComparison.Ordinal)
            || request.Query["prefix"] == $"{Schedule.Folder}/";
        var armed = HttpMethods.IsGet(request.Method) ? onReads : onWrites;
        return !isRoutine && armed.TryDequeue(out var strike) ? strike : null;
    }

    /// <summary>It can be called again after the call itself has ended.</summary>
    private Func<Task<HttpResponseMessage>> Sender(HttpContext call, byte[] body)
    {
        var method = new HttpMethod(call.Request.Method);
        var target = call.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var headers = call.Request.Headers.Where(header => header.Key is not ("Host" or "Expect")).ToList();
        return () =>
        {
            var request = new HttpRequestMessage(method, target);
            request.Content = method == HttpMethod.Put ? new ByteArrayContent(body) : null;
            foreach (var (name, value) in headers)
            {
                if (!request.Headers.TryAddWithoutValidation(name, $"{value}"))
                    request.Content?.Headers.TryAddWithoutValidation(name, $"{value}");
            }
            return azurite.SendAsync(request);
        };
    }

    private sealed record Strike(StorageFault Fault, TimeSpan Delay, TaskCompletionSource Met);
}
