using Microsoft.Extensions.Hosting;
using RailGrid.Farm;

namespace RailGrid.Server;

internal static class Probes
{
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(2);

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/livez", () => "alive").AllowAnonymous().WithSummary("Liveness: the process answers.");
        routes
            .MapGet("/healthz", async (IGrainFactory grains, IHostApplicationLifetime lifetime) =>
            {
                await grains.Queue().Load().WaitAsync(AnswerWithin, lifetime.ApplicationStopping);
                return "ready";
            })
            .AllowAnonymous()
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithSummary("Readiness: the farm takes jobs.");
    }
}
