using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>A day's work, with the trains that it was cut from if it was.</summary>
internal sealed record Staffing(Scenario Scenario, Workload Work, Circulation? Circulation)
{
    public CrewRules Rules =>
        field ??= new CrewRules(Scenario.Network, CrewSettings.InForce(Scenario.Settings), Work.Pieces);

    /// <summary>In money.</summary>
    public DutyCost Prices =>
        new(Scenario.Get(CrewSettings.PerDuty), Scenario.Get(CrewSettings.PerPaidMinute) / Clock.Minute);

    /// <summary>The scenario's own pieces, or else those of a timetable.</summary>
    /// <param name="given">In place of <c>crews.plan</c> and today's.</param>
    public static Staffing Of(Scenario scenario, WorkingTimetable? given = null)
    {
        if (scenario.Tables.Read(Workload.Shape, row => Workload.Read(row, scenario.Network)) is { } pieces)
            return new Staffing(scenario, pieces, null);

        var (trips, emptyRuns) = TimetableOf(scenario, given);
        var circulator = new Circulator(scenario);
        return Of(scenario, emptyRuns.Length > 0 ? circulator.With(trips, emptyRuns) : circulator.Excused(trips));
    }

    public static Staffing Of(Scenario scenario, Circulation circulation) =>
        new(
            scenario,
            new PieceCutter(scenario.Network, CrewSettings.InForce(scenario.Settings)).Cut(circulation),
            circulation
        );

    public static WorkingTimetable TimetableOf(Scenario scenario, WorkingTimetable? given = null)
    {
        var named = given ?? (scenario.Get(CrewSettings.Plan) is { } name ? scenario.Named[name] : null);
        var timetable = (named ?? new WorkingTimetable(scenario.Today(), [])).On(scenario);
        return timetable.Trips.Length > 0
            ? timetable
            : throw new InputException(
                scenario.Settings.Where(CrewSettings.Plan),
                $"there are no trains to drive{(scenario.Day == Days.None ? "" : $" on {scenario.Day}")}",
                $"Name a plan with {CrewSettings.Plan.Named}, or add {Scenario.TimetableFile} or {Workload.Shape.File}"
            );
    }

    /// <summary>Numbered in the order in which they sign on, once the checker has passed them.</summary>
    public List<Duty> Checked(Roster roster)
    {
        var inOrder = roster.Duties.OrderBy(duty => new Duty("", duty.Pieces, Work.Pieces, Rules).SignsOn);
        List<Duty> duties =
        [
            .. inOrder.Select((duty, index) => new Duty($"{index + 1}", duty.Pieces, Work.Pieces, Rules)),
        ];
        if (new DutyChecker(Work, Rules).Check(duties) is [var broken, ..])
            throw new InvalidOperationException($"a roster breaks the {broken.Rule} rule: {broken.Description}");
        return duties;
    }

    public Sheet[] Sheets(Roster roster) => new CrewSheets(Work, Rules, Checked(roster)).All();

    public Fault FaultOf(Uncoverable obstacle)
    {
        var first = obstacle.Pieces[0];
        var others = obstacle.Pieces.Length > 1 ? $" (and {obstacle.Pieces.Length - 1:N0} more)" : "";
        var piece = Work.Describe(first, Scenario.Network) + others;
        var alone = new DutyChecker(Work, Rules).Check(new Duty("of it alone", [first], Work.Pieces, Rules));
        var why = string.Concat(alone.Take(1).Select(fault => $": a {fault.Description}"));
        var (cause, fix) = obstacle.Rules switch
        {
            null => (
                $"no roster was found that also drives {piece}{why}",
                (Phrase)$"Ease the drivers' rules, or raise {SearchSettings.Effort.Named}"
            ),
            [] => (
                $"no legal duty can drive {piece}{why}",
                "Ease several of the drivers' rules, or cut the piece at a relief place"
            ),
            var rules => (
                $"no legal duty can drive {piece}",
                $"Ease {string.Join(" or ", rules)}, which is in the way"
            ),
        };
        return new Fault(Work.Named[first].Where, cause, fix);
    }

    /// <summary>
    /// What anyone can see: a duty holds only so much driving, and each train under way has its own driver.
    /// </summary>
    public double PlainBound()
    {
        var mostWork = Math.Min(Rules.MostDriving, Rules.LongestOfAll - Rules.SignOn - Rules.SignOff);
        var moves = Work
            .Pieces.SelectMany(piece => new[] { (piece.Start, Change: 1), (piece.End, Change: -1) })
            .Order();
        var underWay = 0;
        var most = 1;
        foreach (var (_, change) in moves)
        {
            underWay += change;
            most = Math.Max(most, underWay);
        }
        return Math.Max(most, Work.Pieces.Sum(piece => (double)piece.Seconds) / Math.Max(1, mostWork));
    }
}
