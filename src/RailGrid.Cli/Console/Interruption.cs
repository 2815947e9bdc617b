using System.Runtime.InteropServices;

namespace RailGrid.Cli;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a request to stop. A second one, a moment later, ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>
    /// <c>dotnet run</c> and <c>timeout</c> pass on a signal that the process has already had from its terminal.
    /// </summary>
    private const int EchoMilliseconds = 500;
    private readonly CancellationTokenSource requested = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];

    public CancellationToken Token => requested.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        requested.Dispose();
    }

    private void OnSignal(PosixSignalContext signal)
    {
        var isFirst = Interlocked.CompareExchange(ref firstAt, Environment.TickCount64, 0) == 0;
        signal.Cancel = Environment.TickCount64 - firstAt < EchoMilliseconds;
        if (!isFirst)
            return;
        Terminal.Say("Stopping, to write the best front so far. Ctrl-C again quits at once.");
        requested.Cancel();
    }
}
