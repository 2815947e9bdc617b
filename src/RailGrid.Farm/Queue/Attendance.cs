using System.Diagnostics;

namespace RailGrid.Farm;

/// <summary>
/// Knows which of a ticket's clients still ask after it. One that was killed never says that it left.
/// </summary>
internal sealed class Attendance
{
    private static readonly TimeSpan GoneAfter = TimeSpan.FromSeconds(30);

    /// <summary>A client that this activation has not heard from may have been waiting for it to come up.</summary>
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Dictionary<string, long> heard = [];

    public void Hear(string client) => heard[client] = Stopwatch.GetTimestamp();

    public string[] Present(Ticket ticket) =>
        Array.FindAll(ticket.Clients, client =>
            client == Ticket.Anyone || !IsLong(heard.GetValueOrDefault(client, began))
        );

    public void ForgetAbsent()
    {
        foreach (var client in heard.Where(pair => IsLong(pair.Value)).Select(pair => pair.Key).ToList())
            heard.Remove(client);
    }

    private static bool IsLong(long since) => Stopwatch.GetElapsedTime(since) > GoneAfter;
}
