using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The last few routings of a job on one silo. A routing is far larger than the plan that it comes from, so units are
/// sent the plan, and the first of them to need it follows its passengers.
/// </summary>
internal sealed class RoutingCache(DayProblem problem)
{
    /// <summary>The one in use, and the one being made for the next round.</summary>
    private const int MostKept = 2;

    private readonly Lazy<ConnectionRisks?> risks = new(() => ConnectionRisks.Of(problem.Scenario));
    private readonly List<(byte[] Genes, Lazy<Routing> Routing)> kept = [];

    /// <summary>For mending a plan's last losses, with every station that is near the limit. It is not kept.</summary>
    public Routing WatchingAll(Packed<int> genes) =>
        new(problem.Rules, problem.Days, risks.Value, genes.ToArray(), watchedAnHour: int.MaxValue);

    public Routing Of(Packed<int> genes)
    {
        Lazy<Routing> routing;
        lock (kept)
        {
            routing = kept.Find(own => own.Genes.SequenceEqual(genes.Bytes)).Routing;
            if (routing is null)
            {
                routing = new(() => new Routing(problem.Rules, problem.Days, risks.Value, genes.ToArray()));
                kept.Add((genes.Bytes, routing));
                kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            }
        }
        return routing.Value;
    }
}
