namespace RailGrid.Core;

/// <summary>A trainset keeps to the lines of its fleet, and no fleet needs more sets than it has.</summary>
internal sealed class FleetRule(Fleets fleets) : IRule
{
    public string Name => "fleet";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var duties = operation.Circulation?.Duties ?? [];
        foreach (var duty in duties)
        {
            var fleet = fleets.Of(duty[0]);
            if (duty.FirstOrDefault(run => fleets.Of(run) != fleet) is { } stray)
            {
                yield return new Violation(
                    $"{stray.Name} is worked by the trainset of {duty[0].Name}, "
                        + $"whose fleet '{fleet.Name}' does not run its line",
                    duty[0].Name,
                    stray.Name
                );
            }
        }
        foreach (var (fleet, used) in duties.CountBy(duty => fleets.Of(duty[0])))
        {
            if (used > fleet.Trainsets)
            {
                yield return new Violation($"fleet '{fleet.Name}' needs {used} trainsets, and has {fleet.Trainsets}")
                {
                    Where = fleet.Where,
                };
            }
        }
    }
}
