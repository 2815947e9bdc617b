using System.Net;
using System.Security.Cryptography;
using k8s;
using RailGrid.Clusters;
using RailGrid.Farm;

namespace RailGrid.Tests;

/// <summary>
/// A real kube-apiserver and its etcd, on loopback. It has no nodes and no controllers, so nothing runs.
/// </summary>
internal sealed class KubernetesServer : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<Daemon> daemons = [];

    public string Config => folder["config"];

    public async Task<Kubernetes> Start(string etcd, string apiServer)
    {
        static int Port() => FarmNode.FreePort(IPAddress.Loopback);
        var store = $"http://127.0.0.1:{Port()}";
        var peer = $"http://127.0.0.1:{Port()}";
        var port = Port();
        var token = RandomNumberGenerator.GetHexString(32);
        using var signing = RSA.Create(2048);
        folder.Write("accounts.key", signing.ExportRSAPrivateKeyPem());
        folder.Write("tokens.csv", $"{token},tests,tests,system:masters\n");
        folder.Write(
            "config",
            $$"""
            apiVersion: v1
            kind: Config
            current-context: tests
            clusters:
              - name: tests
                cluster: { server: "https://127.0.0.1:{{port}}", insecure-skip-tls-verify: true }
            users: [{ name: tests, user: { token: "{{token}}" } }]
            contexts: [{ name: tests, context: { cluster: tests, user: tests } }]
            """
        );
        daemons.Add(
            new Daemon(
                etcd,
                [
                    $"--data-dir={folder["etcd"]}",
                    $"--listen-client-urls={store}",
                    $"--advertise-client-urls={store}",
                    $"--listen-peer-urls={peer}",
                    $"--initial-advertise-peer-urls={peer}",
                    $"--initial-cluster=default={peer}",
                ]
            )
        );
        daemons.Add(
            new Daemon(
                apiServer,
                [
                    $"--etcd-servers={store}",
                    "--bind-address=127.0.0.1",
                    "--advertise-address=127.0.0.1",
                    "--endpoint-reconciler-type=none",
                    $"--secure-port={port}",
                    $"--cert-dir={folder["certificates"]}",
                    $"--token-auth-file={folder["tokens.csv"]}",
                    "--service-account-issuer=https://127.0.0.1",
                    $"--service-account-key-file={folder["accounts.key"]}",
                    $"--service-account-signing-key-file={folder["accounts.key"]}",
                    "--service-cluster-ip-range=10.0.0.0/24",
                ]
            )
        );

        var client = new Kubernetes(KubernetesClientConfiguration.BuildConfigFromConfigFile(Config));
        async Task<Exception?> Trouble() =>
            await Record.ExceptionAsync(() => client.ReadNamespacedServiceAsync("kubernetes", "default"));
        await Daemon.Until(Trouble, trouble => trouble is null || daemons.Exists(daemon => daemon.HasExited));
        Assert.All(daemons, daemon => Assert.False(daemon.HasExited, daemon.Log));
        return client;
    }

    public void Dispose()
    {
        daemons.ForEach(daemon => daemon.Dispose());
        folder.Dispose();
    }
}
