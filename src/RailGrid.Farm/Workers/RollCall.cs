using Microsoft.Extensions.Hosting;

namespace RailGrid.Farm;

/// <summary>
/// Fills the <see cref="Roster"/>. Each silo asks the others itself, since any grain that kept the list for all might
/// be on the one that is unwell.
/// </summary>
internal sealed class RollCall(Roster roster, WorkerClient workers) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var beat = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
        {
            roster.ForgetTheDead();

            // One that does not answer keeps its last word, until it does or is voted dead.
            foreach (var address in roster.Active)
                Ask(address).Ignore();
        } while (await beat.WaitForNextTickAsync(stoppingToken));
    }

    private async Task Ask(SiloAddress address) => roster.Hear(address, await workers.On(address).Load());
}
