using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>What can be seen of one scenario, and made from it.</summary>
internal static class ScenarioRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("examples", () => Example.All.Where(example => example.Planner != Example.Import))
            .WithSummary("Lists the example scenarios.");
        api.MapPost("examples/{name}", AddExample).WithSummary("Adds an example to the farm's scenarios.");
        api.MapGet("scenarios/{id}", Show)
            .WithSummary("Gives a scenario's network, its settings, and its small tables.");
        api.MapGet("scenarios/{id}/review", Review)
            .WithSummary("Gives its demand by hour, today's figures, and its faults.");
        api.MapPost("scenarios/{id}/tables", ChangeTables)
            .WithSummary("Makes another scenario from it, with other rows in stabling or standards.");
    }

    private static async Task<ScenarioView> AddExample(string name, ScenarioLibrary library, Caller caller)
    {
        using var workspace = new Workspace();
        foreach (var (file, open) in (Example.Named(name) ?? throw Problems.NotFound($"example '{name}'")).Files())
        {
            await using var from = open();
            await using var to = File.Create(workspace.PathFor(file));
            await from.CopyToAsync(to);
        }
        return await library.Add(workspace, notes: [], caller);
    }

    private static async Task<ScenarioDetail> Show(string id, ScenarioLibrary library)
    {
        var stored = await library.Scenario(id);
        return await library.Read(stored, workspace =>
            ScenarioDetail.Of(stored, ScenarioLibrary.Open(workspace, [], _ => { }))
        );
    }

    private static async Task<ScenarioReview> Review(string id, ScenarioLibrary library) =>
        await library.Read(await library.Scenario(id), ScenarioReview.Of);

    /// <summary>A table without rows is removed, which switches its rules off.</summary>
    private static async Task<ScenarioView> ChangeTables(
        string id,
        Dictionary<string, Dictionary<string, string>[]> tables,
        ScenarioLibrary library,
        ReadingThreads readers,
        Caller caller
    )
    {
        var stored = await library.Scenario(id);
        using var workspace = new Workspace();
        await library.CheckOut(stored, demand: null, workspace);
        await readers.Run(() =>
        {
            foreach (var (name, rows) in tables)
                Replace(ShapeOf(name), rows, workspace);
        });
        var note = $"Its {string.Join(" and ", tables.Keys)} are not those that were uploaded, but were edited here.";
        return await library.Add(workspace, [.. stored.Notes ?? [], note], caller, stored.Feed);
    }

    private static TableShape ShapeOf(string name) =>
        ScenarioDetail.Editable.GetValueOrDefault(name)
        ?? throw new InputException(
            new(name),
            "this table cannot be edited here",
            $"Give {string.Join(" or ", ScenarioDetail.Editable.Keys)}"
        );

    private static void Replace(TableShape shape, Dictionary<string, string>[]? rows, Workspace workspace)
    {
        if (rows is null || rows.Any(row => row is null || row.Keys.Except(shape.Header).Any()))
        {
            throw new InputException(
                new(shape.File),
                "a row has other columns than its own",
                $"Give {string.Join(", ", shape.Header)}"
            );
        }
        workspace.Remove(shape.File);
        var cells = rows.Select(row =>
            Array.ConvertAll(shape.Header, object? (column) => row.GetValueOrDefault(column))
        );
        if (rows.Length > 0)
        {
            File.WriteAllBytes(
                workspace.PathFor(shape.File),
                CsvWriter.ToBytes(new Sheet(shape.File, shape.Header, cells))
            );
        }
    }
}
