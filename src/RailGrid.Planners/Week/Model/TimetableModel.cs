using Google.OrTools.Sat;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The weekly timetabling model (g3) to (g20) for some of a corridor's trains. The others stay as they are.
/// </summary>
internal sealed class TimetableModel
{
    private readonly Corridor corridor;

    /// <summary>Where the other trains are, and the solver's first solution.</summary>
    private readonly int[] start;

    /// <summary>The start, with numbers also for the free trains that it cancels.</summary>
    private readonly int[] hint;

    /// <summary>The number of each leg: a constant, unless its train is free.</summary>
    private readonly LinearExpr[] legs;
    private readonly StepRange[] legRanges;

    /// <summary>Whether each train runs. Null for a train that is not free.</summary>
    private readonly BoolVar?[] runs;
    private readonly LinearExprBuilder objective = LinearExpr.NewBuilder();

    public TimetableModel(Corridor corridor, ModelOrder order)
    {
        this.corridor = corridor;
        start = order.Times;
        hint = [.. start];
        legs = Array.ConvertAll(start, step => LinearExpr.Constant(step));
        legRanges = Array.ConvertAll(start, StepRange.Only);
        runs = new BoolVar?[corridor.Paths.Length];

        foreach (var free in order.Free)
            AddTrain(free, order.Rates[free.Train]);
        foreach (var track in corridor.SharedTracks)
            KeepApart(track);
        if (order.WithSlots)
        {
            foreach (var slot in corridor.Slots)
                Fill(slot);
        }
        Model.Minimize(objective);
    }

    public CpModel Model { get; } = new();

    public int[] Read(CpSolver solver)
    {
        int[] times = [.. start];
        foreach (var (train, path) in corridor.Paths.Index())
        {
            if (runs[train] is not { } running)
                continue;
            for (var leg = path.FirstLeg; leg <= path.LastLeg; leg++)
                times[leg] = solver.BooleanValue(running) ? (int)solver.Value(legs[leg]) : TrainPath.Cancelled;
        }
        return times;
    }

    /// <summary>Its times, and the penalties for cancelling, shifting (g13, g14) and drifting (e6, e7).</summary>
    private void AddTrain(FreeTrain free, PenaltyRates rates)
    {
        var path = corridor.Paths[free.Train];
        var running = NewFlag(path.Runs(start));
        runs[free.Train] = running;
        AddLegs(free, rates.Dwell);

        PayUnless(running, rates.Cancel);
        PayOutside(free, running, path.OwnPeriod, rates.Shift);
        if (free.Drift is { } drift)
        {
            PayOutside(free, running, drift.Steps, drift.Penalty);
            PayUnless(running, drift.Penalty);
        }
    }

    /// <summary>
    /// The ranges (g1) and (g2), and the dwells (g4). Running times (g5) and repeats (g8, g9, g15) hold by how legs are
    /// numbered.
    /// </summary>
    private void AddLegs(FreeTrain free, long dwellRate)
    {
        var path = corridor.Paths[free.Train];
        if (!path.Runs(start))
            path.LegsIn(hint).Fill(free.Steps.First);
        var range = free.Steps;
        foreach (var (index, slack) in path.Slack.Index())
        {
            var leg = path.FirstLeg + index;
            range = range with { Last = range.Last + slack };
            if (free.Reach is { } reach)
                range = range.Within(StepRange.Around(hint[leg], reach));
            legRanges[leg] = range;

            var followsWithoutSlack = index > 0 && slack == 0;
            legs[leg] = followsWithoutSlack ? legs[leg - 1] : NewNumber(range, hint[leg]);
            if (slack == 0)
                continue;
            var extraDwell = NewNumber(new StepRange(0, slack), hint[leg] - hint[leg - 1]);
            Model.Add(legs[leg] == legs[leg - 1] + extraDwell);
            objective.AddTerm(extraDwell, dwellRate);
        }
    }

    private void PayUnless(BoolVar flag, long penalty) => objective.Add(penalty).AddTerm(flag, -penalty);

    /// <summary>A penalty for running, but leaving outside some steps.</summary>
    private void PayOutside(FreeTrain free, BoolVar running, StepRange steps, long penalty)
    {
        var isAlwaysInside = steps.Within(free.Steps) == free.Steps;
        if (isAlwaysInside)
            return;
        var path = corridor.Paths[free.Train];
        var outside = NewFlag(path.Runs(start) && !steps.Holds(path.Departure(start)));
        var leavesInside = Model.AddLinearConstraint(legs[path.FirstLeg], steps.First, steps.Last);
        leavesInside.OnlyEnforceIf([running, outside.Not()]);
        objective.AddTerm(outside, penalty);
    }

    /// <summary>(g6) and (g7), with one order for the whole track.</summary>
    private void KeepApart(SharedTrack track)
    {
        var neitherIsFree = runs[track.A] is null && runs[track.B] is null;
        if (neitherIsFree || StaysCancelled(track.A) || StaysCancelled(track.B))
            return;
        var ifALeads = track.IfALeads();
        var ifBLeads = track.IfBLeads();
        if (ifALeads.All(MustHold) || ifBLeads.All(MustHold))
            return;

        ILiteral[] bothRun = [.. new[] { runs[track.A], runs[track.B] }.OfType<ILiteral>()];
        if (!ifALeads.All(CanHold))
        {
            Require(ifBLeads, bothRun);
        }
        else if (!ifBLeads.All(CanHold))
        {
            Require(ifALeads, bothRun);
        }
        else
        {
            var aLeads = NewFlag(ifALeads.All(precedence => precedence.HoldsIn(hint)));
            Require(ifALeads, [aLeads, .. bothRun]);
            Require(ifBLeads, [aLeads.Not(), .. bothRun]);
        }
    }

    private bool StaysCancelled(int train) => runs[train] is null && !corridor.Paths[train].Runs(start);

    private bool MustHold(Precedence precedence) =>
        legRanges[precedence.FollowerLeg].First - legRanges[precedence.LeaderLeg].Last >= precedence.Gap;

    private bool CanHold(Precedence precedence) =>
        legRanges[precedence.FollowerLeg].Last - legRanges[precedence.LeaderLeg].First >= precedence.Gap;

    private void Require(Precedence[] precedences, ILiteral[] when)
    {
        foreach (var (leader, follower, gap) in precedences.Where(precedence => !MustHold(precedence)))
            Model.Add(legs[follower] - legs[leader] >= gap).OnlyEnforceIf(when);
    }

    /// <summary>(g10) to (g12), for each day, since weekly trains may share a slot.</summary>
    private void Fill(MandatorySlot slot)
    {
        var openDays = Days.All;
        var takers = new List<(Days Days, ILiteral Takes)>();
        foreach (var candidate in slot.Candidates)
        {
            var days = candidate.Path.Train.Days;
            if (runs[candidate.Train] is { } running)
            {
                var takes = NewFlag(candidate.FillsIn(start));
                Model.AddImplication(takes, running);
                Model.Add(legs[candidate.Path.FirstLeg] == candidate.Step).OnlyEnforceIf(takes);
                takers.Add((days, takes));
            }
            else if (candidate.FillsIn(start))
            {
                openDays &= ~days;
            }
        }
        foreach (var day in openDays.Split())
            Model.AddBoolOr(takers.Where(taker => taker.Days.Includes(day)).Select(taker => taker.Takes));
    }

    private BoolVar NewFlag(bool hinted)
    {
        var flag = Model.NewBoolVar("");
        Model.AddHint(flag, hinted);
        return flag;
    }

    private IntVar NewNumber(StepRange range, int hinted)
    {
        var number = Model.NewIntVar(range.First, range.Last, "");
        Model.AddHint(number, hinted);
        return number;
    }
}
