namespace RailGrid.Core;

/// <summary>A duty is neither too long nor of too few pieces.</summary>
internal sealed class LengthRule(CrewRules rules) : IDutyRule
{
    public string Name => "length";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        var longest = rules.LongestDuty(duty.SignsOn);
        if (duty.Paid > longest)
        {
            yield return (
                $"lasts {DutyWords.Minutes(duty.Paid)} from {Clock.Short(duty.SignsOn)}, "
                    + $"and may last {DutyWords.Minutes(longest)}",
                CrewSettings.LongestDuty
            );
        }

        if (duty.Pieces.Length < rules.FewestPieces)
            yield return ($"has only {duty.Pieces.Length} of {rules.FewestPieces} pieces", CrewSettings.FewestPieces);
    }
}
