namespace RailGrid.Core;

/// <summary>No more trainsets are used than a setting allows, if it is set.</summary>
internal sealed class FleetSizeRule(Scenario scenario, Setting<int?> cap) : IRule
{
    public string Name => "fleet size";

    public IEnumerable<Violation> Check(Operation operation)
    {
        var used = operation.Circulation?.Trainsets;
        var most = scenario.Get(cap);
        if (used > most)
        {
            yield return new Violation($"{used} trainsets are needed, and {cap.Key} is {most}")
            {
                Where = scenario.Settings.Where(cap),
            };
        }
    }
}
