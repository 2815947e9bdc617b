namespace RailGrid.Core;

/// <summary>Nobody drives for too long at a stretch, or in all.</summary>
internal sealed class DrivingRule(CrewRules rules) : IDutyRule
{
    public string Name => "driving";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        foreach (var (first, seconds) in duty.Spells.Where(spell => spell.Seconds > rules.LongestSpell))
        {
            yield return (
                $"drives for {DutyWords.Minutes(seconds)} from {words.Piece(duty, first)} on, "
                    + $"and may for {DutyWords.Minutes(rules.LongestSpell)}",
                CrewSettings.LongestSpell
            );
        }

        if (duty.Driving > rules.MostDriving)
        {
            yield return (
                $"drives for {DutyWords.Minutes(duty.Driving)} in all, and may for "
                    + $"{DutyWords.Minutes(rules.MostDriving)}",
                CrewSettings.MostDriving
            );
        }
    }
}
