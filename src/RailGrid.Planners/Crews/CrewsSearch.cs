using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Crews;

/// <summary>The front of duties against paid time: first the fewest duties, and then cheaper ones.</summary>
internal sealed class CrewsSearch(CrewsProblem problem, int seed) : ISearch
{
    private const int Aims = 4;

    /// <summary>
    /// The fewest duties are sought with a duty weighing as much as this many paid hours. Counted alone they tie so
    /// often that a dive has nothing to go by, and ends with more.
    /// </summary>
    private const double HoursOfADuty = 24;

    /// <summary>For the middle of the front, where the scenario has no prices.</summary>
    private const int HoursInTheMiddle = 1;

    private readonly Staffing staffing = problem.Staffing;
    private readonly DutySearch search = new(
        problem.Units,
        problem.Staffing.Work.Pieces,
        Effort.Of(problem.Staffing.Scenario.Settings),
        seed
    );

    public SearchStatus Status =>
        new(search.Stage, (double)Math.Max(0, search.Bounds.Count - 1) / Aims, search.Evaluations, search.Front().Count)
        {
            Front = search.Front().Select(roster => new Fitness(roster.Duties.Length, roster.Paid / 60.0)),
        };

    private bool HasOwnPrices => CrewSettings.Prices.Any(staffing.Scenario.Settings.Has) && staffing.Prices != default;

    public IEnumerable<Round> Rounds()
    {
        DutyAim[] aims =
        [
            new(new DutyCost(1, 0), Share: 0.7, IsOnlyBounded: true),
            new(new DutyCost(HoursOfADuty * Clock.Hour, 1), Share: 0.7),
            new(HasOwnPrices ? staffing.Prices : new DutyCost(HoursInTheMiddle * Clock.Hour, 1), Share: 0.1),
            new(new DutyCost(0, 1), Share: 0.05),
        ];
        foreach (var round in search.Rounds(aims))
            yield return round;
        if (search.Obstacle is not { } obstacle)
            yield break;
        var (where, cause, fix) = staffing.FaultOf(obstacle);
        throw new InfeasibleException(where, cause, fix);
    }

    public Solution Conclude(bool complete)
    {
        var front = search.Front();
        if (front.Count == 0)
        {
            throw new InfeasibleException(
                new(Settings.File),
                "the search was stopped before every piece had a driver",
                "Give it more time"
            );
        }

        var bound = Math.Max(search.Bounds.FirstOrDefault(), staffing.PlainBound());
        var recommended = HasOwnPrices ? front.Index().MinBy(own => staffing.Prices.Of(own.Item.Duties)).Index : 0;
        return new Solution(
            staffing.Scenario.Network,
            new("duties", "duties"),
            new("paid_min", "paid minutes"),
            front.ConvertAll(roster => new Plan(FiguresOf(roster, bound), Wire.Write(roster), problem.LayOut)),
            recommended,
            search.IsExact,
            Today: null
        )
        {
            Method = search.IsExact ? "enumerate" : "column-generation",
            Reply = Standing(front[0].Duties.Length, bound),
            Details = new() { ["pieces"] = staffing.Work.Pieces.Length, ["bound"] = Math.Round(bound, 3) },
            ForAnyPlan = [.. Notes()],
        };
    }

    private Description Standing(int fewest, double bound)
    {
        var least = (int)Math.Ceiling(bound - Roster.Rounding);
        var verdict =
            search.IsExact || fewest == least
                ? "no roster has fewer"
                : $"no roster can have fewer than {least:N0}, so that is at most {fewest - least:N0} too many";
        return new(
            [
                $"The {staffing.Work.Pieces.Length:N0} pieces of work take {fewest:N0} duties. "
                    + $"The linear bound is {bound:N1}, and {verdict}.",
            ],
            []
        );
    }

    private IEnumerable<string> Notes()
    {
        var settings = staffing.Scenario.Settings;
        if (staffing.Circulation is null && settings.Has(CrewSettings.Plan))
            yield return $"The work is the scenario's own pieces, so {CrewSettings.Plan.InWords} is not used.";
        if (staffing.Rules.Places.Unused.Count > 0)
        {
            yield return $"No piece starts or ends at {Names.Some(staffing.Rules.Places.Unused)}, "
                + $"which the drivers' rules name.";
        }
        foreach (var assumption in CrewSettings.Assumptions(settings))
            yield return assumption;
    }

    private Figures FiguresOf(Roster roster, double bound)
    {
        var duties = staffing.Checked(roster);
        Figure Minutes(Func<Duty, int> seconds) => new(duties.Sum(duty => (double)seconds(duty)) / Clock.Minute);
        return new Figures
        {
            ["duties"] = duties.Count,
            ["paid_min"] = Minutes(duty => duty.Paid),
            ["cost"] = new Figure(staffing.Prices.Of(roster.Duties)),
            ["duties_bound"] = new Figure(bound),
            ["gap_pct"] = Figures.Change(duties.Count, bound),
            ["driving_min"] = Minutes(duty => duty.Driving),
            ["riding_min"] = Minutes(duty => duty.Riding),
            ["split_duties"] = duties.Count(duty => duty.Gaps.Any(gap => gap.IsSplit)),
        };
    }
}
