using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

internal static class JobRoutes
{
    private const int LongestClient = 64;

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapPost("", Submit)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .WithSummary("Starts a job or a sweep. The same request again gives the same job.");
        jobs.MapGet("", List).WithSummary("Lists jobs, newest first.");

        var job = jobs.MapGroup("{id}").ProducesProblem(StatusCodes.Status404NotFound);
        job.MapGet("", Show).WithSummary("Gives a job's progress and its front so far.");
        job.MapPost("cancel", Cancel).WithSummary("Stops a job, which keeps its best front so far.");
        job.MapPost("leave", Leave)
            .WithSummary("Says that a client no longer waits. If it was the last, the job stops.");
        ResultRoutes.Map(job.MapGroup(""));
    }

    public static async Task<Ticket> Find(string id, IGrainFactory grains) =>
        await grains.Queue().Find(id) ?? throw NoSuchJob(id);

    private static async Task<Results<Created<JobView>, Ok<JobView>>> Submit(
        JobBody body,
        Intake intake,
        DerivedScenarios derived,
        IGrainFactory grains,
        Caller caller,
        string? client
    )
    {
        var waiter = client is null ? Ticket.Anyone : Checked(client);
        var earlier = body.DemandOf is null ? null : await Find(body.DemandOf, grains);
        var asked = earlier is null ? body.ToRequest() : body.ToRequest() with { Demand = earlier.Request.Demand };
        var request = await derived.For(asked, body.Tables, body.WithPlan, caller, earlier?.Demand);
        var (ticket, isNew) = await intake.Submit(request, waiter, caller.Name, earlier);
        if (isNew)
            await caller.Did("submitted job", ticket.Id);
        return isNew
            ? TypedResults.Created($"{Api.Root}/jobs/{ticket.Id}", JobView.Of(ticket))
            : TypedResults.Ok(JobView.Of(ticket));
    }

    private static async Task<IEnumerable<JobView>> List(
        IGrainFactory grains,
        string? schedule,
        int skip = 0,
        int take = 100
    )
    {
        var tickets = await grains.Queue().List(skip, Math.Min(take, Api.MostListed), schedule);
        return tickets.Select(JobView.Of);
    }

    private static async Task<JobView> Show(string id, string? client, IGrainFactory grains, IBlobStore store)
    {
        var found = client is null ? grains.Queue().Find(id) : grains.Queue().Attend(id, Checked(client));
        if (await found is { } ticket)
            return JobView.Of(ticket);
        if (!Ticket.CanBeId(id) || await store.Read(Damage.KeyFor(Ticket.KeyOf(id))) is null)
            throw NoSuchJob(id);
        throw Problems.NotFound($"job '{id}' any more: its record was damaged, and is set aside. Submit it again");
    }

    public static async Task<JobView> Cancel(string id, IGrainFactory grains, Caller caller)
    {
        var before = await Find(id, grains);
        await caller.RequireOwn(before.MadeBy, $"job {id}");
        return await Stopped(before, await grains.Queue().Cancel(id), caller);
    }

    private static async Task<JobView> Leave(string id, string client, IGrainFactory grains, Caller caller)
    {
        var before = await Find(id, grains);
        return await Stopped(
            before,
            await grains.Queue().Leave(id, Checked(client), caller.Owns(before.MadeBy)),
            caller
        );
    }

    private static async Task<JobView> Stopped(Ticket before, Ticket? after, Caller caller)
    {
        if (after is { Cancelled: true } && !before.Cancelled)
            await caller.Did("cancelled job", before.Id);
        return JobView.Of(after ?? throw NoSuchJob(before.Id));
    }

    private static string Checked(string client) =>
        client.Length is > 0 and <= LongestClient
            ? client
            : throw new InputException(
                new("client"),
                "this cannot name a client",
                $"Give 1 to {LongestClient} characters"
            );

    private static BadHttpRequestException NoSuchJob(string id) => Problems.NotFound($"job '{id}'");
}
