using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace RailGrid.Farm;

/// <summary>A silo inside this process, on a free loopback port, with no gateway.</summary>
internal sealed class LocalSilo : IAsyncDisposable
{
    private const int MostAttempts = 5;
    private readonly IHost host;
    private readonly string cluster;

    private LocalSilo(IBlobStore store, int threads, LocalSilo? join)
    {
        Endpoint = new IPEndPoint(IPAddress.Loopback, FarmNode.FreePort(IPAddress.Loopback));
        cluster = join?.cluster ?? $"railgrid-{Guid.NewGuid():N}";

        // The empty builder reads no settings files or variables, and logs nowhere.
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>().AddSingleton(store);
        builder.UseOrleans(silo =>
        {
            SiloServices.AddTo(silo, threads, isShared: false);
            silo.UseLocalhostClustering(Endpoint.Port, gatewayPort: 0, join?.Endpoint, "railgrid", cluster)
                .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = Endpoint);
        });
        host = builder.Build();
    }

    public IPEndPoint Endpoint { get; }

    public SiloServices Services => host.Services.GetRequiredService<SiloServices>();

    public FarmClient Client => Services.Client;

    /// <param name="join">The first silo of a cluster to join. Without it the silo is a cluster of its own.</param>
    public static async Task<LocalSilo> Start(IBlobStore store, int threads, LocalSilo? join = null)
    {
        for (var attempt = 1; ; attempt++)
        {
            var silo = new LocalSilo(store, threads, join);
            try
            {
                await silo.host.StartAsync();
                return silo;
            }
            catch (Exception error) when (attempt < MostAttempts && error.GetBaseException() is SocketException)
            {
                // Another process took the port between our finding it and listening on it.
                silo.host.Dispose();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
    }

    /// <summary>
    /// The default lifetime would stop the silo on Ctrl-C, just when it is needed to write the best front so far.
    /// </summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
