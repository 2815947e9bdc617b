namespace RailGrid.Core;

/// <summary>A duty is split once at most, and is then still over in good time.</summary>
internal sealed class SplitRule(CrewRules rules) : IDutyRule
{
    public string Name => "split";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        var splits = duty.Gaps.Count(gap => gap.IsSplit);
        if (splits > 1)
            yield return ($"is split {splits} times", CrewSettings.SplitBreak);
        if (splits > 0 && duty.Spread > rules.LongestSplit)
        {
            yield return (
                $"is split over {DutyWords.Minutes(duty.Spread)}, and may be over "
                    + $"{DutyWords.Minutes(rules.LongestSplit)}",
                CrewSettings.LongestSplit
            );
        }
    }
}
