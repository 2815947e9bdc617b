using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <param name="Times">By event. Null for today's timetable.</param>
internal sealed record PeriodOrder(int[]? Times);

/// <summary>A periodic model's units.</summary>
internal sealed class ClockFaceProblem : IProblem
{
    private const int UsualPlans = 6;

    /// <summary>For an event and a destination: its way, and the copy that undoes a move.</summary>
    private const double BytesOfAWay = 8;

    /// <summary>Its weights, and its ties at both ends as they are and as they were.</summary>
    private const double BytesOfAnActivity = 110;

    public ClockFaceProblem(PeriodicModel model)
    {
        Model = model;
        var drafts = new Pool<PeriodicDraft>(() => new PeriodicDraft(model));
        Start = new("start", (stream, _) =>
            drafts.Use(draft => PeriodicStart.Of(model, draft, new RandomStream(stream)))
        );
        Walk = new("walk", (order, stop) =>
            drafts.Use(draft =>
                new PeriodicWalk(model, draft, order.Prices, new RandomStream(order.Stream)).Walk(order, stop)
            )
        );
        Satisfy = new("satisfy", (seed, stop) => new Feasibility(model.Network, seed, stop).Solve());
        Judge = new("judge", (order, _) => model.Judge(order.Times));
    }

    public PeriodicModel Model { get; }

    public Step<long, PeriodicStart> Start { get; }

    public Step<PeriodicOrder, Walked> Walk { get; }

    public Step<int, Feasible> Satisfy { get; }

    public Step<PeriodOrder, JudgedPeriod> Judge { get; }

    public IEnumerable<IStep> Steps => [Start, Walk, Satisfy, Judge];

    public MemoryNeed Memory
    {
        get
        {
            var (_, _, events, activities) = Model.Network;
            var ways = (double)events.Length * Model.Scenario.Network.Stations.Length;
            return new MemoryNeed(
                $"{events.Length:N0} events and {activities.Length:N0} activities",
                Shared: BytesOfAnActivity * activities.Length,
                EachThread: BytesOfAWay * ways + BytesOfAnActivity * activities.Length
            );
        }
    }

    public ResultSize Output =>
        new(UsualPlans, Model.Network.Events.Length * (1.0 + Model.Scenario.Period.Seconds / Clock.Hour));

    public ISearch Begin(int seed) => new ClockFaceSearch(this, seed);

    public Plan LayOut(byte[] order) => Model.LayOut(Wire.Read<PeriodOrder>(order).Times);
}
