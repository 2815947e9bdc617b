using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The timetable that the search starts from, changed only where a change gains more than its price.</summary>
internal sealed class ChangesThatPay : Aim
{
    /// <summary>An objective is left to itself while it is this far below today's.</summary>
    private const double Clear = 0.99;

    public override Bent[] Branches => [new(Lean: 0.5), new(Lean: 2)];

    /// <summary>Evening out the two gains would change trips for no gain in all.</summary>
    public override double Lean(Fitness share) => Math.Max(Clear, share.Second) - Math.Max(Clear, share.First);

    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices)
    {
        bool BeatsToday(Entrant plan) => today is { } now && plan.Objectives.Dominates(now);
        double Price(Entrant plan) =>
            plan.Objectives.First + prices!.Weight * plan.Objectives.Second + prices.Change * plan.Changes;
        return plans.MinBy(plan => (!BeatsToday(plan), Price(plan)))!;
    }
}
