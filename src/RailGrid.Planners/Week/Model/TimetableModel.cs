using Google.OrTools.Sat;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>(e5) to (e7): a critical train that does not leave within these steps pays PV.</summary>
internal sealed record Anchor(Window Steps, long Penalty);

/// <summary>A train that a model may time or cancel.</summary>
/// <param name="Steps">When it may leave.</param>
/// <param name="Reach">How far each leg may move from where it is; null for any distance.</param>
internal sealed record Freedom(int Train, Window Steps, Anchor? Anchor = null, int? Reach = null);

/// <summary>
/// The weekly timetabling model (g3) to (g20) for some of a corridor's trains. The others stay as they are.
/// </summary>
internal sealed class TimetableModel
{
    private readonly Corridor corridor;
    private readonly int[] start;
    private readonly int[] hint;
    private readonly int[] least;
    private readonly int[] most;
    private readonly LinearExpr[] legs;

    /// <summary>Null for a train that is not free.</summary>
    private readonly BoolVar?[] runs;
    private readonly LinearExprBuilder objective = LinearExpr.NewBuilder();

    /// <param name="start">Where the other trains are, and the solver's first solution.</param>
    public TimetableModel(Corridor corridor, Rates[] rates, int[] start, Freedom[] free, bool withSlots)
    {
        this.corridor = corridor;
        this.start = start;
        hint = [.. start];
        least = [.. start];
        most = [.. start];
        legs = Array.ConvertAll(start, step => LinearExpr.Constant(step));
        runs = new BoolVar?[corridor.Paths.Length];
        foreach (var train in free)
        {
            AddTimes(train, rates[train.Train]);
            AddPenalties(train, rates[train.Train]);
        }
        foreach (var stretch in corridor.Stretches)
            KeepApart(stretch);
        foreach (var slot in withSlots ? corridor.Slots : [])
            Fill(slot);
        Model.Minimize(objective);
    }

    public CpModel Model { get; } = new();

    public int[] Read(CpSolver solver)
    {
        int[] times = [.. start];
        foreach (var (train, path) in corridor.Paths.Index())
        {
            for (var leg = path.FirstLeg; runs[train] is { } running && leg <= path.LastLeg; leg++)
                times[leg] = solver.BooleanValue(running) ? (int)solver.Value(legs[leg]) : TrainPath.Cancelled;
        }
        return times;
    }

    /// <summary>
    /// The ranges (g1) and (g2), and the dwells (g4). Running times (g5) and repeats (g8, g9, g15) hold by how legs are
    /// numbered.
    /// </summary>
    private void AddTimes(Freedom free, Rates rate)
    {
        var path = corridor.Paths[free.Train];
        runs[free.Train] = Flag(path.Runs(start));
        if (!path.Runs(start))
            path.Of(hint).Fill(free.Steps.First);
        var range = free.Steps;
        foreach (var (index, slack) in path.Slack.Index())
        {
            var leg = path.FirstLeg + index;
            range = range with { Last = range.Last + slack };
            if (free.Reach is { } reach)
                range = range.Within(Window.Around(hint[leg], reach));
            least[leg] = range.First;
            most[leg] = range.Last;
            legs[leg] = index > 0 && slack == 0 ? legs[leg - 1] : Whole(range, hint[leg]);
            if (slack == 0)
                continue;
            var extra = Whole(new(0, slack), hint[leg] - hint[leg - 1]);
            Model.Add(legs[leg] == legs[leg - 1] + extra);
            objective.AddTerm(extra, rate.Dwell);
        }
    }

    /// <summary>Cancelling, shifting (g13, g14) and drifting (e6, e7).</summary>
    private void AddPenalties(Freedom free, Rates rate)
    {
        var path = corridor.Paths[free.Train];
        var running = runs[free.Train]!;
        objective.Add(rate.Cancel).AddTerm(running, -rate.Cancel);
        void PayOutside(Window steps, long penalty)
        {
            if (steps.Within(free.Steps) == free.Steps)
                return;
            var outside = Flag(path.Runs(start) && !steps.Holds(start[path.FirstLeg]));
            Model
                .AddLinearConstraint(legs[path.FirstLeg], steps.First, steps.Last)
                .OnlyEnforceIf([running, outside.Not()]);
            objective.AddTerm(outside, penalty);
        }
        PayOutside(path.Own, rate.Shift);
        if (free.Anchor is not { } anchor)
            return;
        PayOutside(anchor.Steps, anchor.Penalty);
        objective.Add(anchor.Penalty).AddTerm(running, -anchor.Penalty);
    }

    /// <summary>(g6) and (g7), with one order for the whole stretch.</summary>
    private void KeepApart(Stretch stretch)
    {
        var (a, b, spacings) = stretch;
        bool Absent(int train) => runs[train] is null && !corridor.Paths[train].Runs(start);
        if ((runs[a] ?? runs[b]) is null || Absent(a) || Absent(b))
            return;
        var ahead = Array.ConvertAll(spacings, gap => (First: gap.LegA, Second: gap.LegB, Gap: gap.Ahead));
        var behind = Array.ConvertAll(spacings, gap => (First: gap.LegB, Second: gap.LegA, Gap: gap.Behind));
        bool Sure((int First, int Second, int Gap) order) => least[order.Second] - most[order.First] >= order.Gap;
        bool Possible((int First, int Second, int Gap) order) => most[order.Second] - least[order.First] >= order.Gap;
        if (ahead.All(Sure) || behind.All(Sure))
            return;

        ILiteral[] both = [.. new[] { runs[a], runs[b] }.OfType<ILiteral>()];
        void Require((int First, int Second, int Gap)[] orders, ILiteral[] when)
        {
            foreach (var (first, second, gap) in orders.Where(order => !Sure(order)))
                Model.Add(legs[second] - legs[first] >= gap).OnlyEnforceIf(when);
        }
        if (!ahead.All(Possible) || !behind.All(Possible))
        {
            Require(ahead.All(Possible) ? ahead : behind, both);
            return;
        }
        var leads = Flag(ahead.All(order => hint[order.Second] - hint[order.First] >= order.Gap));
        Require(ahead, [leads, .. both]);
        Require(behind, [leads.Not(), .. both]);
    }

    /// <summary>(g10) to (g12), for each day, since weekly trains may share a slot.</summary>
    private void Fill(Slot slot)
    {
        var open = Days.All;
        var takers = new List<(Days Days, ILiteral Takes)>();
        foreach (var (train, step) in slot.Candidates)
        {
            var path = corridor.Paths[train];
            if (runs[train] is not { } running)
            {
                if (start[path.FirstLeg] == step)
                    open &= ~path.Train.Days;
                continue;
            }
            var takes = Flag(start[path.FirstLeg] == step);
            Model.AddImplication(takes, running);
            Model.Add(legs[path.FirstLeg] == step).OnlyEnforceIf(takes);
            takers.Add((path.Train.Days, takes));
        }
        foreach (var day in open.Split())
            Model.AddBoolOr(takers.Where(taker => taker.Days.Includes(day)).Select(taker => taker.Takes));
    }

    private BoolVar Flag(bool hinted)
    {
        var flag = Model.NewBoolVar("");
        Model.AddHint(flag, hinted);
        return flag;
    }

    private IntVar Whole(Window range, int hinted)
    {
        var whole = Model.NewIntVar(range.First, range.Last, "");
        Model.AddHint(whole, hinted);
        return whole;
    }
}
