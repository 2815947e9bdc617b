using System.Collections.Concurrent;
using System.Security.Cryptography;
using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <param name="Share">Every so many of the starts, from this one on.</param>
internal sealed record PricingOrder(
    Packed<Piece> Work,
    Packed<double> Prices,
    DutyCost Cost,
    int Width,
    int Share,
    int Shares
);

internal sealed record CoverageOrder(Packed<Piece> Work, int[] Doubtful);

/// <param name="Front">Null if the legal duties are too many to list.</param>
internal sealed record Listed(DutyColumn[][]? Front, bool IsProved);

/// <summary>
/// The units of a search for duties. Each carries its pieces, so one job can staff several timetables.
/// </summary>
internal sealed class CrewSteps
{
    /// <summary>With no more legal duties than this, CP-SAT has the whole front in a moment.</summary>
    private const int MostListed = 2000;
    private const double EffortOfAListing = 2;

    private readonly ConcurrentDictionary<string, Lazy<(DutyGraph Graph, Pool<Pricer> Pricers)>> known = [];
    private readonly Scenario scenario;

    public CrewSteps(Scenario scenario)
    {
        this.scenario = scenario;
        Price = new("price-duties", PriceShare);
        Reshuffle = new("reshuffle-duties", (order, stop) => Crews.Reshuffle.Run(GraphOf(order.Work), order, stop));
        Cover = new("cover-pieces", (order, stop) => new Coverage(GraphOf(order.Work), stop).Among(order.Doubtful));
        List = new("list-duties", (work, stop) => ListAll(GraphOf(work), stop));
    }

    public Step<PricingOrder, Priced> Price { get; }

    public Step<ReshuffleOrder, Reshuffled> Reshuffle { get; }

    public Step<CoverageOrder, Uncoverable> Cover { get; }

    public Step<Packed<Piece>, Listed> List { get; }

    public IEnumerable<IStep> All => [Price, Reshuffle, Cover, List];

    public DutyGraph GraphOf(Packed<Piece> work) => Known(work).Graph;

    private static Listed ListAll(DutyGraph graph, CancellationToken stop)
    {
        if (new DutyListing(graph, _ => true, MostListed).All() is not { } duties)
            return new Listed(null, IsProved: false);
        var cover = new ExactCover(duties, Enumerable.Range(0, graph.Pieces.Length), EffortOfAListing, stop);
        DutyColumn[][] front = [.. cover.Front()];
        return new Listed(front, cover.IsProved);
    }

    private Priced PriceShare(PricingOrder order, CancellationToken stop)
    {
        var (graph, pricers) = Known(order.Work);
        var starts = graph.Starts.Where((_, place) => place % order.Shares == order.Share);
        var call = new PricingCall(order.Prices.ToArray(), order.Cost, order.Width);
        return pricers.Use(pricer => pricer.Price(call, starts, stop));
    }

    private (DutyGraph Graph, Pool<Pricer> Pricers) Known(Packed<Piece> work)
    {
        (DutyGraph, Pool<Pricer>) Build()
        {
            var pieces = work.ToArray();
            var graph = new DutyGraph(
                new CrewRules(scenario.Network, CrewSettings.InForce(scenario.Settings), pieces),
                pieces
            );
            return (graph, new Pool<Pricer>(() => new Pricer(graph)));
        }

        return known.GetOrAdd(Convert.ToHexString(SHA256.HashData(work.Bytes)), _ => new(Build)).Value;
    }
}
