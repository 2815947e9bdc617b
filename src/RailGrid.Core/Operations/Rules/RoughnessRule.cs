namespace RailGrid.Core;

/// <summary>Headways are even enough to be published.</summary>
internal sealed class RoughnessRule(double most, Location where) : IRule
{
    public const string RuleName = "roughness";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        var roughness = Roughness.Of(operation.Network, operation.Trips);
        if (roughness > most)
        {
            yield return new Violation($"the headways have a roughness of {roughness:0.####}, and may have {most}")
            {
                Where = where,
            };
        }
    }
}
