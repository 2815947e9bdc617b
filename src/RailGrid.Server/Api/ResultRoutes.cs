using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Reports;

namespace RailGrid.Server;

/// <summary>What a job has made. Whatever is found damaged on the way out is made again.</summary>
internal static class ResultRoutes
{
    /// <summary>A report runs its own script, and can reach nothing.</summary>
    private const string ReportPolicy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; "
        + "connect-src data: blob:; form-action 'none'; base-uri 'none'";

    private const string BeingRemade = "the stored result was damaged, and is being made again";

    public static void Map(RouteGroupBuilder job)
    {
        job.AddEndpointFilter(RemakeIfDamaged);
        EditRoutes.Map(job);
        ExportRoutes.Map(job);
        job.MapGet("result", Whole)
            .Produces<Stream>(contentType: MediaTypes.Zip)
            .WithSummary("Downloads the result folder.");
        job.MapGet("parts", Parts)
            .WithSummary("Lists the zips that the result is made of: a sweep has one for each point.");
        job.MapGet("parts/{hash}", OnePart)
            .Produces<Stream>(contentType: MediaTypes.Zip)
            .WithSummary("Downloads one of them.");
        job.MapGet("files/{**path}", OneFile)
            .WithSummary("Gives one file of the result, such as report.html or front.csv.");
        job.MapGet("comparison", ComparedFigures)
            .WithSummary("Gives the figures of a schedule's plan beside its previous one, on the same demand.");
        job.MapGet("comparison.html", ComparedReport).WithSummary("Gives the report of that comparison.");
    }

    private static async ValueTask<object?> RemakeIfDamaged(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(call);
        }
        catch (DamagedBlobException)
        {
            var services = call.HttpContext.RequestServices;
            var id = $"{call.HttpContext.GetRouteValue("id")}";
            var ticket = await JobRoutes.Find(id, services.GetRequiredService<IGrainFactory>());

            // Making a cancelled job's result again would run it to its end, unasked.
            if (ticket.Status.State == JobState.Interrupted)
                throw Problems.Conflict("The stored result is damaged. Submit the job again.");
            if (ticket.Ended is not null)
                await services.GetRequiredService<Intake>().Remake(ticket);
            throw new OutageException(BeingRemade);
        }
    }

    private static async Task<IResult> Whole(string id, HttpResponse response, IGrainFactory grains, IBlobStore store)
    {
        var name = $"result-{id}.zip";
        var result = await StoredResult.Of(store, (await WithResult(id, grains)).Status);
        if (result.Parts is [var only])
            return TypedResults.File(await store.GetStream(only.Hash), MediaTypes.Zip, name);

        response.ContentType = MediaTypes.Zip;
        response.Headers.ContentDisposition = $"attachment; filename={name}";
        await Task.Factory.StartNew(
            () => result.WriteWhole(new BufferedStream(response.BodyWriter.AsStream(), 1 << 16)),
            TaskCreationOptions.LongRunning
        );
        return TypedResults.Empty;
    }

    private static async Task<ResultPart[]> Parts(string id, IGrainFactory grains, IBlobStore store) =>
        (await StoredResult.Of(store, (await WithResult(id, grains)).Status)).Parts;

    private static async Task<FileStreamHttpResult> OnePart(
        string id,
        string hash,
        IGrainFactory grains,
        IBlobStore store
    )
    {
        if (!(await Parts(id, grains, store)).Any(part => part.Hash == hash))
            throw Problems.NotFound($"part '{hash}' in this result");
        return TypedResults.File(await store.GetStream(hash), MediaTypes.Zip);
    }

    private static async Task<FileContentHttpResult> OneFile(
        string id,
        string path,
        HttpResponse response,
        IGrainFactory grains,
        IBlobStore store
    )
    {
        var result = await StoredResult.Of(store, (await WithResult(id, grains)).Status);
        var contents = await result.One(path) ?? throw Problems.NotFound($"file '{path}' in this result");
        response.Headers.ContentSecurityPolicy = ReportPolicy;
        return TypedResults.File(contents, MediaTypes.Of(path));
    }

    private static async Task<FileContentHttpResult> ComparedFigures(string id, IGrainFactory grains, IBlobStore store)
    {
        var figures = (await Standing(id, grains)).Comparison?.Figures ?? throw NoComparison();
        return TypedResults.File(await store.Get(figures), MediaTypes.Of(ResultWriter.SummaryFile));
    }

    private static async Task<FileContentHttpResult> ComparedReport(
        string id,
        HttpResponse response,
        IGrainFactory grains,
        IBlobStore store
    )
    {
        var report = (await Standing(id, grains)).Comparison?.Report ?? throw NoComparison();
        response.Headers.ContentSecurityPolicy = ReportPolicy;
        return TypedResults.File(await store.Get(report), MediaTypes.Of(ReportPage.File));
    }

    private static BadHttpRequestException NoComparison() =>
        Problems.NotFound("comparison with a previous plan for this job");

    private static async Task<Ticket> Standing(string id, IGrainFactory grains)
    {
        var ticket = await JobRoutes.Find(id, grains);
        return ticket is { Remade: > 0, Ended: null } ? throw new OutageException(BeingRemade) : ticket;
    }

    public static async Task<Ticket> WithResult(string id, IGrainFactory grains)
    {
        var ticket = await Standing(id, grains);
        return ticket.Status.Result is null
            ? throw Problems.Conflict($"The job is {JobView.Of(ticket).State}, and has no result.")
            : ticket;
    }
}
