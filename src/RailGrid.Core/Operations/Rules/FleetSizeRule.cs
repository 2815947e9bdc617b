namespace RailGrid.Core;

/// <summary>No more trainsets are used than a setting allows, if it is set.</summary>
/// <param name="most">In place of the setting's own value.</param>
internal sealed class FleetSizeRule(Scenario scenario, Setting<int?> cap, int? most) : IRule
{
    public FleetSizeRule(Scenario scenario, Setting<int?> cap)
        : this(scenario, cap, scenario.Get(cap)) { }

    public string Name => "fleet size";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var used = operation.Circulation?.Trainsets;

        if (used > most)
        {
            yield return new Violation($"{used} trainsets are needed, and {cap.InWords} is {most}")
            {
                Where = scenario.Settings.Where(cap),
            };
        }
    }
}
