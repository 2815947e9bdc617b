namespace RailGrid.Core;

/// <summary>The input cannot be used until the user corrects it.</summary>
internal sealed class InputException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public InputException(Location where, Phrase cause, Phrase fix)
        : this([new Fault(where, cause, fix)]) { }

    public IReadOnlyList<Fault> Faults { get; } = faults;

    /// <summary>The same, under one of <see cref="FaultCodes"/>.</summary>
    public InputException Coded(string code) => new([.. Faults.Select(fault => fault with { Code = code })]);
}
