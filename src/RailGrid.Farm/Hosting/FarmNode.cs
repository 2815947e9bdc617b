using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace RailGrid.Farm;

/// <summary>One process of a farm that runs as a service.</summary>
/// <param name="Account">Null for a farm of one silo, with its state in a folder.</param>
/// <param name="Address">Where other silos reach this one.</param>
/// <param name="SiloPort">Null for any free port, as for <paramref name="GatewayPort"/>.</param>
internal sealed record FarmNode(
    StorageAccount? Account,
    int Threads,
    IPAddress Address,
    int? SiloPort = null,
    int? GatewayPort = null,
    SiloTls? Tls = null
)
{
    private const string ServiceId = "railgrid";
    private const string MembershipTable = "RailGridSilos";
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(12);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(3);

    public static int FreePort(IPAddress address)
    {
        using var probe = new TcpListener(address, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public void AddSilo(IHostApplicationBuilder host)
    {
        host.UseOrleans(silo =>
        {
            SiloServices.AddTo(silo, Threads, isShared: true);
            var port = SiloPort ?? FreePort(Address);
            if (Account is null)
            {
                silo.UseLocalhostClustering(port, gatewayPort: 0, null, ServiceId, $"railgrid-{Guid.NewGuid():N}");
                return;
            }
            silo.Configure<ClusterOptions>(Identify)
                .Configure<ClusterMembershipOptions>(NoticeLossesSoon)
                .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = CallTimeout)
                .ConfigureEndpoints(Address, port, GatewayPort ?? FreePort(Address))
                .UseAzureStorageClustering(options =>
                {
                    options.TableServiceClient = Account.Tables;
                    options.TableName = MembershipTable;
                });
            silo.Services.AddHostedService<HealthCheck>();
            if (Tls is not null)
                silo.UseTls(Tls.Configure);
        });
        host.Services.AddHostedService<Keeper>().AddHostedService<Retention>();
    }

    /// <summary>
    /// Joins as a client, which runs no grains. It waits for the first silo for as long as that takes.
    /// </summary>
    public void AddClient(IHostApplicationBuilder host) =>
        host.UseOrleansClient(client =>
        {
            client
                .Configure<ClusterOptions>(Identify)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = Refresh)
                .Configure<ClientMessagingOptions>(options =>
                {
                    options.ResponseTimeout = CallTimeout;
                    options.LocalAddress = Address;
                })
                .UseAzureStorageClustering(options =>
                {
                    options.TableServiceClient = Account!.Tables;
                    options.TableName = MembershipTable;
                })
                .UseConnectionRetryFilter(AlwaysTryAgain);
            if (Tls is not null)
                client.UseTls(Tls.Configure);
        });

    /// <summary>
    /// A lost silo is voted dead in about ten seconds. Any sooner, and a long collection or a busy machine could cost a
    /// live one its place.
    /// </summary>
    private static void NoticeLossesSoon(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = Refresh;
        options.NumMissedProbesLimit = 3;
        options.IAmAliveTablePublishTimeout = Refresh;
        options.NumMissedTableIAmAliveLimit = 3;
        options.TableRefreshTimeout = Refresh;
        options.DefunctSiloExpiration = TimeSpan.FromHours(1);
    }

    private static async Task<bool> AlwaysTryAgain(Exception _, CancellationToken stopping)
    {
        await Task.Delay(TimeSpan.FromSeconds(1), stopping);
        return true;
    }

    private void Identify(ClusterOptions options)
    {
        options.ClusterId = Account!.Deployment;
        options.ServiceId = Account.Deployment;
    }
}
