using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>
/// Makes the scenario that a request needs from a stored one. It is tried first, so that a refusal leaves nothing
/// behind.
/// </summary>
internal sealed class DerivedScenarios(ScenarioLibrary library, Intake intake, IGrainFactory grains, IBlobStore store)
{
    /// <summary>The request as it is, if it changes no file.</summary>
    /// <param name="demand">As for <see cref="Intake.Rehearse"/>.</param>
    public async Task<JobRequest> For(
        JobRequest request,
        EditedTables? tables,
        PlanBody? plan,
        Caller caller,
        string? demand = null
    )
    {
        if (tables is not { Count: > 0 } && plan is null)
            return request;
        var draft = await Draft(await library.Scenario(request.Scenario), tables ?? [], plan, caller);
        await intake.Rehearse(request, draft, demand);
        return request with { Scenario = (await library.Keep(draft, caller)).Id };
    }

    public async Task<ScenarioView> With(StoredScenario stored, EditedTables tables, Caller caller)
    {
        var draft = await Draft(stored, tables, plan: null, caller);
        await library.Read(draft, workspace => ScenarioLibrary.Open(workspace, [], _ => { }).Read());
        return await library.Keep(draft, caller);
    }

    private async Task<StoredScenario> Draft(StoredScenario stored, EditedTables tables, PlanBody? plan, Caller caller)
    {
        using var workspace = new Workspace();
        await library.CheckOut(stored, demand: null, workspace);
        tables.WriteTo(workspace);
        if (plan is not null)
            await Copy(plan, workspace);
        var origin =
            tables.Count > 0
                ? stored.Changed("edited").And($"Its {tables.InWords()} were edited here.")
                : stored.Changed("with a plan") with
                {
                    Title = stored.Title,
                    IsUnlisted = true,
                };
        return await library.Draft(workspace, origin, caller.Name);
    }

    private async Task Copy(PlanBody plan, Workspace workspace)
    {
        var result = await StoredResult.Of(store, (await ResultRoutes.WithResult(plan.Job, grains)).Status);
        var folder = $"{plan.Folder}/{ResultWriter.PlansFolder}/{plan.Plan}".TrimStart('/');
        foreach (var file in PlanChecksum.Files)
        {
            if (await result.One($"{folder}/{file}") is { } contents)
            {
                await File.WriteAllBytesAsync(
                    workspace.PathFor($"{NamedTimetables.FolderOf(plan.Name)}/{file}"),
                    contents
                );
            }
            else if (file == Scenario.TimetableFile)
            {
                throw new InputException(new("plan"), $"there is no plan '{plan.Plan}'", "Give one that the job lists");
            }
        }
    }
}
