namespace RailGrid.Core;

/// <summary>A duty signs on and off at one base, and if that is asked, has a break there.</summary>
internal sealed class BaseRule(CrewRules rules) : IDutyRule
{
    public string Name => "base";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        Setting setting = rules.Places.Bases is null ? CrewSettings.EndWhereBegun : CrewSettings.Bases;
        var first = words.Place(duty.Pieces[0].From);
        if (duty.Home is null)
            yield return ($"signs on at {first}, which is at no base", setting);
        else if (duty.WayHome is null)
            yield return ($"signs on at {first}, and off at {words.Place(duty.Pieces[^1].To)}", setting);
        if (rules.BreaksAtHome && !duty.Gaps.Any(gap => gap.IsBreak && duty.Home?.Places?.Contains(gap.Place) == true))
            yield return ($"has no break at the base of {first}", CrewSettings.BreakAtOwnBase);
    }
}
