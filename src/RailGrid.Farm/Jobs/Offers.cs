using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Has each point of a sweep take the plans of the points that are one step tighter, so that a looser setting never
/// looks worse. Who offers to whom follows from the grid alone, so the results do not depend on who finishes first.
/// </summary>
internal sealed class Offers
{
    private readonly Workshop workshop;
    private readonly Share share;
    private readonly int[][] tighter;

    public Offers(SweepSpec sweep, Workshop workshop, Share share)
    {
        this.workshop = workshop;
        this.share = share;
        var planner = PlannerCatalogue.Named(sweep.Problem);
        var ladders = sweep
            .Keys.Select((key, at) => Ladder(sweep.Points.Select(point => point.Values[at]), planner.Looser(key)))
            .ToList();
        var places = sweep
            .Points.Index()
            .ToDictionary(point => string.Join('\n', point.Item.Values), point => point.Index);
        int[] Rungs(SweepPoint point) => [.. ladders.Select((ladder, key) => ladder.IndexOf(point.Values[key]))];
        int Below(SweepPoint point, int key, int rung) =>
            places[string.Join('\n', point.Values.Select((value, at) => at == key ? ladders[key][rung - 1] : value))];
        tighter = Array.ConvertAll(sweep.Points, point =>
            Rungs(point).Index().Where(own => own.Item > 0).Select(own => Below(point, own.Index, own.Item)).ToArray()
        );
        Waves =
        [
            .. from point in sweep.Points.Index()
            group point.Index by Rungs(point.Item).Sum(rung => Math.Max(0, rung)) into wave
            where wave.Key > 0
            orderby wave.Key
            select wave.ToArray(),
        ];
    }

    /// <summary>The points that take offers. Each comes in a later wave than those that offer to it.</summary>
    public List<int[]> Waves { get; }

    /// <summary>
    /// The same job with its offers. Its search is then answered from its journal. Null if there are none.
    /// </summary>
    /// <param name="ended">How each point has ended so far.</param>
    public async Task<JobRef?> For(int point, JobRef job, JobStatus[] ended)
    {
        var results = new List<StoredResult>();
        foreach (var status in Offering(point, ended).Distinct().Select(other => ended[other]))
            results.Add(await StoredResult.Of(workshop.Store, status));
        return results.Count == 0 ? null : await WithOffers(job, results, prefix: "");
    }

    /// <summary>Its numbers from the tightest to the loosest. None for a setting that has no such order.</summary>
    private static List<string> Ladder(IEnumerable<string> values, int looser) =>
        [
            .. values
                .Distinct()
                .Where(value => looser != 0 && double.TryParse(value, out _))
                .OrderBy(value => looser * double.Parse(value)),
        ];

    /// <summary>A point with no result passes on what it would have been offered.</summary>
    private IEnumerable<int> Offering(int point, JobStatus[] ended)
    {
        var seen = new HashSet<int>();
        var open = new Queue<int>(tighter[point]);
        while (open.TryDequeue(out var other))
        {
            if (ended[other].Result is not null)
                yield return other;
            else
                Array.ForEach(Array.FindAll(tighter[other], seen.Add), open.Enqueue);
        }
    }

    private async Task<JobRef> WithOffers(JobRef job, List<StoredResult> results, string prefix)
    {
        var stored = await workshop.Store.Get(job.Id);
        if (job.IsSweep)
        {
            var week = Records.Unpack<SweepSpec>(stored);
            var days = new List<SweepPoint>();
            foreach (var day in week.Points)
            {
                days.Add(
                    day with
                    {
                        Job = await WithOffers(day.Job!, results, $"{DaysWriter.FolderOf(day.Values[0])}/"),
                    }
                );
            }

            return job with
            {
                Id = await workshop.Store.Put((week with { Points = [.. days] }).Pack()),
            };
        }

        var offered = new List<string>();
        foreach (var result in results)
            offered.AddRange(await Store(result, prefix, job));
        var spec = Records.Unpack<JobSpec>(stored);
        return job with
        {
            Id = await workshop.Store.Put(
                (spec with { Inputs = spec.Inputs with { Offered = [.. offered.Distinct()] } }).Pack()
            ),
        };
    }

    /// <summary>Returns the hashes of its plans, as the job that takes them reads them.</summary>
    private async Task<List<string>> Store(StoredResult result, string prefix, JobRef taker)
    {
        using var workspace = new Workspace();
        await result.CheckOut(prefix, path => PlanChecksum.Files.Contains(Path.GetFileName(path)), workspace);
        var plans = Path.Combine(workspace.Root, ResultWriter.PlansFolder);
        var hashes = new List<string>();
        foreach (
            var plan in Directory.Exists(plans)
                ? Directory.GetDirectories(plans, "p*").Order(StringComparer.Ordinal).ToList()
                : []
        )
        {
            var blob = await workshop.Solvers.Run(share, () =>
                ScenarioBlobs.PackWorking(
                    WorkingTimetable.Of(
                        TimetableSource.Read(plan, workshop.Jobs.Load(taker.Id).Scenario, ReadOptions.Quiet)
                    )
                )
            );
            hashes.Add(await workshop.Store.Put(blob));
        }

        return hashes;
    }
}
