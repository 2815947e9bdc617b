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
/// Moves a plan's times until it keeps every rule. The rules bound differences, so shortest paths find the least
/// delays. Dwells that prove too short for their crowd are then lengthened, and the delays found again.
/// </summary>
internal sealed class Repair(Window window)
{
    private const int MostRounds = 200;
    private readonly Gap[] gaps = window.Gaps;
    private readonly int[] least = new int[window.Gaps.Length];
    private readonly int[] wanted = new int[window.Latest.Length];
    private readonly int[] latest = new int[window.Latest.Length];
    private int blocked;

    /// <summary>Holds the figures of the plan that was last mended.</summary>
    public Simulation<Plain> Outcome { get; } = new(window);

    public bool TryMend(int[] plan, Keep keep = Keep.Nothing)
    {
        for (var i = 0; i < gaps.Length; i++)
        {
            var gap = gaps[i];
            var run = window.Railway.Runs[gap.To / 2];
            var most =
                gap.Rule == Rule.ShortestRun && keep != Keep.Nothing ? run.Seconds.Most
                : gap.Rule == Rule.ShortestDwell && keep == Keep.RunsAndDwells ? run.Dwell.Most
                : gap.Least;
            least[i] = Math.Clamp(plan[gap.To] - plan[gap.From], gap.Least, most);
        }
        for (var round = 0; round < MostRounds && Fit(plan); round++)
        {
            foreach (var place in window.Free)
                Outcome.Plan[place] = plan[place];
            Outcome.Run();
            if (!LengthenDwells(plan))
                return true;
        }
        return false;
    }

    /// <summary>The window's own plan, mended, or the rule that stands in the way.</summary>
    public int[] Mended()
    {
        int[] plan = [.. window.Stage.Plan];
        if (TryMend(plan))
            return plan;
        var railway = window.Railway;
        var settings = window.Railway.Scenario.Settings;
        if (Delay([.. window.Earliest]))
        {
            throw new InfeasibleException(
                settings.Where(EnergySettings.Doors),
                "the dwells that the crowds need do not settle",
                "Check energy.doors and the dwell coefficients, or lower energy.max_dwell_s"
            );
        }
        var gap = gaps[blocked];
        var setting = Rules.SettingOf(gaps[blocked].Rule);
        var train = railway.Describe(railway.Runs[(gap.IsUpperLimit ? gap.From : gap.To) / 2]);
        throw !railway.IsTimetabled && !gap.IsUpperLimit && window.Latest[gap.To] == railway.End
            ? new InfeasibleException(
                settings.Where(ScenarioSettings.End),
                $"no plan was found in which {train} runs by period.end",
                "Lengthen the period, lower energy.services, or widen the limits on headways and dwells"
            )
            : new InfeasibleException(
                settings.Where(setting),
                $"no plan was found in which {train} keeps {setting.Key}",
                "Relax that or the other limits on headways and dwells, and check where the trains start; no train can overtake another"
            );
    }

    private bool LengthenDwells(int[] plan)
    {
        var any = false;
        for (var i = 0; i < gaps.Length; i++)
        {
            if (gaps[i].Rule != Rule.ShortestDwell)
                continue;
            var need = (int)Math.Ceiling(Outcome.Leavings[gaps[i].To / 2].Need.Value - 1e-7);
            if (plan[gaps[i].To] - plan[gaps[i].From] < need)
            {
                least[i] = need;
                any = true;
            }
        }
        return any;
    }

    /// <summary>
    /// Delays what it must. If that makes something too late, it first brings forward what cannot wait.
    /// </summary>
    private bool Fit(int[] plan)
    {
        foreach (var place in window.Own)
            wanted[place] = plan[place] = Math.Max(window.Earliest[place], Math.Min(plan[place], window.Latest[place]));
        if (Delay(plan))
            return true;
        window.Latest.CopyTo(latest, 0);
        for (var moved = true; moved; )
        {
            moved = false;
            for (var i = gaps.Length - 1; i >= 0; i--)
            {
                var (from, to, _, _) = gaps[i];
                if (latest[from] <= latest[to] - least[i])
                    continue;
                latest[from] = latest[to] - least[i];
                moved = true;
                if (latest[from] < window.Earliest[from])
                    return false;
            }
        }
        foreach (var place in window.Own)
            plan[place] = Math.Min(wanted[place], latest[place]);
        return Delay(plan);
    }

    private bool Delay(int[] plan)
    {
        for (var moved = true; moved; )
        {
            moved = false;
            for (var i = 0; i < gaps.Length; i++)
            {
                var (from, to, _, _) = gaps[i];
                if (plan[to] >= plan[from] + least[i])
                    continue;
                blocked = i;
                if (plan[from] + least[i] > window.Latest[to])
                    return false;
                plan[to] = plan[from] + least[i];
                moved = true;
            }
        }
        return true;
    }
}
