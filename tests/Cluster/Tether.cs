using System.Net;
using System.Net.Sockets;

namespace RailGrid.Clusters;

/// <summary>One node's way to a port on loopback, which can be cut.</summary>
internal sealed class Tether : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly int target;

    public Tether(int target)
    {
        this.target = target;
        listener.Start();
        _ = Accept();
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>What is sent meanwhile is lost without a word, as behind a firewall.</summary>
    public bool IsCut { get; set; }

    public void Dispose() => listener.Dispose();

    private async Task Accept()
    {
        while (true)
            _ = Relay(await listener.AcceptTcpClientAsync());
    }

    private async Task Relay(TcpClient near)
    {
        using (near)
        {
            using var far = new TcpClient { NoDelay = true };
            near.NoDelay = true;
            await far.ConnectAsync(IPAddress.Loopback, target);
            await Task.WhenAny(Pass(near.GetStream(), far.GetStream()), Pass(far.GetStream(), near.GetStream()));
        }
    }

    private async Task Pass(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer) is > 0 and var length && !IsCut)
            await to.WriteAsync(buffer.AsMemory(0, length));
        while (IsCut)
            await Task.Delay(100);
    }
}
