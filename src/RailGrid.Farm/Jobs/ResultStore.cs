using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Reports;

namespace RailGrid.Farm;

/// <summary>
/// Writes a solution's files into the store. A front may have hundreds of timetables, so a batch is written side by
/// side while the last is packed.
/// </summary>
internal sealed class ResultStore(SiloServices silo, string owner)
{
    private const int PlansPerThread = 8;

    /// <summary>Returns the hash of the packed result.</summary>
    public async Task<string> Put(Solution solution, RunFacts facts)
    {
        using var workspace = new Workspace();
        var path = workspace.PathFor("result.zip");
        using (var zip = new ResultZip(File.Create(path, 1 << 16)))
        {
            var front = silo.Solvers.Run(owner, () =>
                ResultWriter.Front(solution, facts).WithReport(facts.Scenario, solution)
            );
            var packing = Task.CompletedTask;
            foreach (var batch in Enumerable.Range(0, solution.Plans.Count).Chunk(PlansPerThread * silo.Solvers.Count))
            {
                var writing = Task.WhenAll(
                    batch.Select(index => silo.Solvers.Run(owner, () => ResultWriter.Plan(solution, index)))
                );
                await Task.WhenAll(packing, writing);
                packing = silo.Solvers.Run(owner, () => zip.Add(writing.Result));
            }
            await Task.WhenAll(packing, front);
            await silo.Solvers.Run(owner, () => zip.Add(front.Result));
        }
        return await silo.Store.PutFile(path);
    }
}
