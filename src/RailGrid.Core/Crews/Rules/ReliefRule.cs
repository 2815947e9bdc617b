namespace RailGrid.Core;

/// <summary>A driver leaves a trainset and takes another only at relief places, with time to change.</summary>
internal sealed class ReliefRule(CrewRules rules) : IDutyRule
{
    public string Name => "relief";

    public IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words)
    {
        foreach (var (place, gap) in duty.Gaps.Index())
        {
            var before = duty.Pieces[place];
            var after = duty.Pieces[place + 1];
            var staysAboard = before.Trainset == after.Trainset && before.To == after.From;
            if (staysAboard || gap is { Ride: null } or { Rest: < 0 })
                continue;

            var next = words.Piece(duty, place + 1);
            foreach (
                var station in new[] { before.To, after.From }.Distinct().Where(own => !rules.Places.IsRelief(own))
            )
            {
                yield return (
                    $"changes trainset for {next} at {words.Place(station)}, which is no relief place",
                    CrewSettings.ReliefPlaces
                );
            }

            if (gap.Rest < rules.ChangeTrains)
            {
                yield return (
                    $"has {DutyWords.Minutes(gap.Rest)} to change trainset for {next}, "
                        + $"and needs {DutyWords.Minutes(rules.ChangeTrains)}",
                    CrewSettings.ChangeTrains
                );
            }
        }
    }
}
