using Microsoft.AspNetCore.Mvc;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>
/// Making one day's plan into another, by hand or by ticking its proposals. The server keeps no edits.
/// </summary>
internal static class EditRoutes
{
    public static void Map(RouteGroupBuilder job)
    {
        job.MapGet("proposals", Proposals).WithSummary("Lists a plan's proposals, the best first.");
        job.MapGet("diagram", ([AsParameters] Asked asked, string? plan, string? folder) =>
                asked.Answer(new(plan, folder), (open, _) => DiagramView.Of(open))
            )
            .WithSummary("Gives a day's trips, each with its worth and cost.");
        job.MapPost("edits", ([AsParameters] Asked asked, EditBody body) => asked.Answer(body, EditView.Of))
            .WithSummary("Gives the cost, time lost and conflicts of a plan after some edits.");
        job.MapPost("edits/check", ([AsParameters] Asked asked, EditBody body) => asked.Answer(body, CheckView.Of))
            .WithSummary("Finds paths for its empty runs and holds it to every rule, which takes longer.");
        job.MapPost("edits/save", ([AsParameters] Asked asked, EditBody body) => asked.Submit(body, replans: false))
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .WithSummary("Starts a job whose one plan it is.");
        job.MapPost("edits/replan", ([AsParameters] Asked asked, EditBody body) => asked.Submit(body, replans: true))
            .ProducesProblem(StatusCodes.Status422UnprocessableEntity)
            .WithSummary("Starts a job that keeps the edited and the locked trips, and plans around them.");
    }

    private static async Task<List<ProposalRow>> Proposals(
        string id,
        string? plan,
        string? folder,
        IGrainFactory grains,
        OpenPlans plans
    )
    {
        var ticket = await ResultRoutes.WithResult(id, grains);
        return await plans.Read(ticket.Status, plan, folder, result =>
            StoredProposals.Rows(new StoredPlan(result, plan, ReadOptions.Quiet))
        );
    }

    /// <summary>The job that a call is about, and what it takes to answer.</summary>
    private sealed record Asked(
        [FromRoute(Name = "id")] string Id,
        IGrainFactory Grains,
        OpenPlans Plans,
        ReadingThreads Readers,
        EditedJobs Jobs,
        Caller Caller
    )
    {
        public async Task<T> Answer<T>(EditBody body, Func<OpenPlan, EditBody, T> view)
        {
            var open = await Plans.Of((await ResultRoutes.WithResult(Id, Grains)).Status, body.Plan, body.Folder);
            return await Readers.Run(() => view(open, body));
        }

        public async Task<JobView> Submit(EditBody body, bool replans)
        {
            var ticket = await ResultRoutes.WithResult(Id, Grains);
            var open = await Plans.Of(ticket.Status, body.Plan, body.Folder);
            var edited = await Jobs.Submit(ticket, open, () => body.On(open), replans, Caller.Name);
            await Caller.Did("submitted job", $"{edited.Id}, an edit of {Id}");
            return JobView.Of(edited);
        }
    }
}
