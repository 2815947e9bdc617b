namespace RailGrid.Core;

/// <summary>The input is well formed, but no plan satisfies it. The fault names the rule that binds.</summary>
internal sealed class InfeasibleException(Location where, Phrase cause, Phrase fix)
    : Exception($"{new Fault(where, cause, fix)}")
{
    public Fault Fault { get; } = new(where, cause, fix) { Code = FaultCodes.Infeasible };
}
