using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>Demand that is kept under a name, of which each tick of a schedule takes the newest.</summary>
internal static class DemandRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("demand", ListDemand).WithSummary("Lists the newest demand of each name.");
        api.MapPut("demand/{name}", ([AsParameters] NewDemand demand) => demand.Keep())
            .WithSummary(
                "Uploads a demand.csv, as the body, under a name. With schedule, that one takes it from now on."
            );
        api.MapDelete("demand/{name}", ForgetDemand).WithSummary("Forgets a name.");
    }

    private static async Task<IEnumerable<DemandView>> ListDemand(IBlobStore store)
    {
        var all = await store.LoadAll<StoredDemand>(StoredDemand.Folder);
        return all.OrderBy(demand => demand.Name).Select(DemandView.Of);
    }

    private static async Task<NoContent> ForgetDemand(
        string name,
        IBlobStore store,
        ScenarioLibrary library,
        Caller caller
    )
    {
        await caller.RequireOwn((await library.NewestDemand(name))?.MadeBy, $"demand {name}");
        if (!await store.Remove(UserNames.Key(StoredDemand.Folder, name)))
            throw Problems.NotFound($"demand '{name}'");
        await caller.Did("removed demand", name);
        return TypedResults.NoContent();
    }

    private sealed record NewDemand(
        [FromRoute(Name = "name")] string Name,
        [FromQuery(Name = "schedule")] string? ForSchedule,
        HttpRequest Request,
        UploadLimits Limits,
        ScenarioLibrary Library,
        ReadingThreads Readers,
        Intake Intake,
        IBlobStore Store,
        IGrainFactory Grains,
        Caller Caller
    )
    {
        /// <summary>It is tried with every schedule that would take it, so that no tick fails for it.</summary>
        public async Task<DemandView> Keep()
        {
            using var upload = await Upload.Receive(Request, Limits, Readers);
            if (upload.Files is not [var only])
                throw Upload.Missing("one file");
            var draft = await Library.DraftDemand(Name, InputFile.At(only.Path, Demand.File), only.Path, Caller.Name);
            var schedules = (await Store.LoadAll<Schedule>(Schedule.Folder)).ToList();
            var joining = await Joining(schedules);
            foreach (var schedule in schedules.Where(one => one.Request.Demand == Name || one.Name == joining?.Name))
            {
                var request = schedule.Request with { Demand = Name };
                await Intake.Rehearse(request, await Library.Scenario(request.Scenario), draft.Hash);
            }

            await Library.Keep(draft);
            await Caller.Did("uploaded demand", Name);
            if (joining is not null)
            {
                await Grains
                    .Schedule(joining.Name)
                    .Add(joining with { Request = joining.Request with { Demand = Name } }, replace: true);
                await Caller.Did("set schedule", joining.Name);
            }
            return DemandView.Of(draft);
        }

        /// <summary>The schedule that is to take this name, and does not yet.</summary>
        private async Task<Schedule?> Joining(List<Schedule> schedules)
        {
            if (ForSchedule is null)
                return null;
            var named = schedules.Find(one => one.Name == ForSchedule)
                ?? throw Problems.NotFound($"schedule '{ForSchedule}'");
            if (named.Request.Demand == Name)
                return null;
            await Caller.RequireOwn(named.MadeBy, $"schedule {named.Name}");
            return named;
        }
    }
}
