namespace RailGrid.Core;

/// <summary>A driver can get from each piece to the next, and does not wait too long for it.</summary>
internal sealed class LinkRule(CrewRules rules) : IDutyRule
{
    public string Name => "link";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        foreach (var (before, gap) in duty.Gaps.Index())
        {
            var next = words.Piece(duty, before + 1);
            if (gap.Ride is null)
            {
                var places =
                    $"{words.Place(duty.Pieces[before].To)}, but {next} starts at "
                    + $"{words.Place(duty.Pieces[before + 1].From)}";
                yield return ($"ends {words.Piece(duty, before)} at {places}", CrewSettings.RideAsPassenger);
            }
            else if (gap.Rest < 0)
            {
                yield return ($"is {DutyWords.Minutes(-gap.Rest)} late for {next}", CrewSettings.RideAllowance);
            }
            else if (gap.Seconds > rules.LongestGap && !gap.IsSplit)
            {
                yield return (
                    $"waits {DutyWords.Minutes(gap.Seconds)} for {next}, and may wait "
                        + $"{DutyWords.Minutes(rules.LongestGap)}",
                    CrewSettings.LongestGap
                );
            }
        }
    }
}
