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
            .MapGet("/healthz", Ready)
            .AllowAnonymous()
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable)
            .WithSummary("Readiness: the farm takes jobs.");
    }

    private static async Task<IResult> Ready(
        IGrainFactory grains,
        StorageProbe storage,
        IHostApplicationLifetime lifetime
    )
    {
        if (await storage.Trouble(AnswerWithin) is { } cause)
            return Results.Problem(Outage.Sentence(cause), statusCode: StatusCodes.Status503ServiceUnavailable);
        await grains.Queue().Load().WaitAsync(AnswerWithin, lifetime.ApplicationStopping);
        return Results.Text("ready");
    }
}
