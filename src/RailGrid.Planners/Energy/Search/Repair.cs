using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Which of a plan's durations a repair may not shorten to make up time.</summary>
internal enum Keep
{
    Nothing,
    Runs,
    RunsAndDwells,
}

/// <summary>
/// Moves a plan's times until it keeps every rule. The constraints bound differences, so shortest paths find the least
/// delays. Dwells that prove too short for their crowd are then lengthened, and the delays found again.
/// </summary>
internal sealed class Repair(PlanningWindow window)
{
    private const int MostRounds = 200;

    /// <summary>Keeps a need that is whole but for rounding errors from costing one more second.</summary>
    private const double DwellTolerance = 1e-7;

    private readonly Railway railway = window.Railway;
    private readonly TimeConstraint[] constraints = window.Constraints;

    /// <summary>By constraint: its own least difference, raised for a crowd or for a duration that is kept.</summary>
    private readonly int[] least = new int[window.Constraints.Length];

    /// <summary>By place: the plan before any delay.</summary>
    private readonly int[] wanted = new int[window.Latest.Length];

    /// <summary>By place: the latest time that leaves room for all that must follow it.</summary>
    private readonly int[] deadlines = new int[window.Latest.Length];

    /// <summary>The constraint that last asked for a delay. If that failed, it is the one in the way.</summary>
    private int lastDelaying;

    /// <summary>Holds the figures of the plan that was last mended.</summary>
    public Simulation<Plain> Outcome { get; } = new(window);

    public bool TryMend(int[] plan, Keep keep = Keep.Nothing)
    {
        for (var i = 0; i < constraints.Length; i++)
        {
            var constraint = constraints[i];
            least[i] = Math.Clamp(constraint.DifferenceIn(plan), constraint.Least, MostKept(constraint, keep));
        }
        for (var round = 0; round < MostRounds; round++)
        {
            if (!TryFit(plan))
                return false;
            foreach (var place in window.Own)
                Outcome.Plan[place] = plan[place];
            Outcome.Run();
            if (!LengthenShortDwells(plan))
                return true;
        }
        return false;
    }

    /// <summary>
    /// The window's own plan, mended. If it cannot be, the error names the rule that stands in the way.
    /// </summary>
    public int[] Mended()
    {
        int[] plan = [.. window.Stage.Plan];
        if (!TryMend(plan))
            throw WhyNoPlan();
        return plan;
    }

    /// <summary>The longest that a constraint's difference is kept from shrinking.</summary>
    private int MostKept(TimeConstraint constraint, Keep keep) =>
        constraint.Kind switch
        {
            ConstraintKind.ShortestRun when keep != Keep.Nothing => railway.RunAt(constraint.To).Seconds.Most,
            ConstraintKind.ShortestDwell when keep == Keep.RunsAndDwells => railway.RunAt(constraint.To).Dwell.Most,
            _ => constraint.Least,
        };

    /// <summary>Returns whether any was too short for its crowd.</summary>
    private bool LengthenShortDwells(int[] plan)
    {
        var isAnyShort = false;
        for (var i = 0; i < constraints.Length; i++)
        {
            var constraint = constraints[i];
            if (constraint.Kind != ConstraintKind.ShortestDwell)
                continue;
            var figures = Outcome.ByRun[railway.RunAt(constraint.To).Index];
            var needed = (int)Math.Ceiling(figures.DwellNeeded.Value - DwellTolerance);
            if (constraint.DifferenceIn(plan) < needed)
            {
                least[i] = needed;
                isAnyShort = true;
            }
        }
        return isAnyShort;
    }

    /// <summary>
    /// Delays what it must. If that makes something too late, it first brings forward what cannot wait.
    /// </summary>
    private bool TryFit(int[] plan)
    {
        foreach (var place in window.Own)
        {
            if (window.Earliest[place] > window.Latest[place])
                return false;
            plan[place] = Math.Max(window.Earliest[place], Math.Min(plan[place], window.Latest[place]));
            wanted[place] = plan[place];
        }
        if (TryDelay(plan))
            return true;
        if (!TryFindDeadlines())
            return false;
        foreach (var place in window.Own)
            plan[place] = Math.Min(wanted[place], deadlines[place]);
        return TryDelay(plan);
    }

    /// <summary>Bellman–Ford: pushes times later until every constraint holds, or one is too late.</summary>
    private bool TryDelay(int[] plan)
    {
        bool hasMoved;
        do
        {
            hasMoved = false;
            for (var i = 0; i < constraints.Length; i++)
            {
                var (from, to, _, _) = constraints[i];
                var earliest = plan[from] + least[i];
                if (plan[to] >= earliest)
                    continue;
                lastDelaying = i;
                if (earliest > window.Latest[to])
                    return false;
                plan[to] = earliest;
                hasMoved = true;
            }
        } while (hasMoved);
        return true;
    }

    /// <summary>The same backwards, from the latest that each time may be.</summary>
    private bool TryFindDeadlines()
    {
        window.Latest.CopyTo(deadlines, 0);
        bool hasMoved;
        do
        {
            hasMoved = false;
            for (var i = constraints.Length - 1; i >= 0; i--)
            {
                var (from, to, _, _) = constraints[i];
                var latest = deadlines[to] - least[i];
                if (deadlines[from] <= latest)
                    continue;
                if (latest < window.Earliest[from])
                    return false;
                deadlines[from] = latest;
                hasMoved = true;
            }
        } while (hasMoved);
        return true;
    }

    private InfeasibleException WhyNoPlan()
    {
        // If the times fit when everything starts as early as it may, it was the rounds that ran out.
        var settings = railway.Scenario.Settings;
        if (TryDelay([.. window.Earliest]))
        {
            return new InfeasibleException(
                settings.Where(EnergySettings.Doors),
                "the dwells that the crowds need do not settle",
                $"Check {EnergySettings.Doors.Named} and the dwell coefficients, "
                    + $"or lower {EnergySettings.MaxDwell.Named}"
            );
        }

        var obstacle = constraints[lastDelaying];
        var train = railway.Describe(railway.RunAt(obstacle.Later));
        var overrunsPeriod =
            !railway.IsTimetabled && !obstacle.IsUpperLimit && window.Latest[obstacle.To] == railway.End;
        if (overrunsPeriod)
        {
            return new InfeasibleException(
                settings.Where(ScenarioSettings.End),
                $"no plan was found in which {train} runs by {ScenarioSettings.End.Named}",
                $"Lengthen the period, lower {EnergySettings.Services.Named}, "
                    + $"or widen the limits on headways and dwells"
            );
        }
        return new InfeasibleException(
            settings.Where(obstacle.Setting),
            $"no plan was found in which {train} keeps {obstacle.Setting.Named}",
            "Relax that or the other limits on headways and dwells, and check where the trains start; "
                + "no train can overtake another"
        );
    }
}
