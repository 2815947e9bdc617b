namespace RailGrid.Core;

/// <summary>A duty has a meal, and is not mostly breaks.</summary>
internal sealed class BreakRule(CrewRules rules) : IDutyRule
{
    public string Name => "break";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        var breaks = Array.FindAll(duty.Gaps, gap => gap.IsBreak);
        var longest = breaks.Select(gap => gap.Rest).DefaultIfEmpty().Max();
        if (longest < rules.MealBreak && duty.Spread > rules.MealAfter)
            yield return ($"has no meal break of {DutyWords.Minutes(rules.MealBreak)}", CrewSettings.MealBreak);
        var inAll = breaks.Where(gap => !gap.IsSplit).Sum(gap => gap.Rest);
        if (inAll > rules.MostBreaks)
        {
            yield return (
                $"has {DutyWords.Minutes(inAll)} of breaks, and may have {DutyWords.Minutes(rules.MostBreaks)}",
                CrewSettings.MostBreaks
            );
        }
    }
}
