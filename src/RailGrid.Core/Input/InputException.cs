namespace RailGrid.Core;

/// <summary>The input cannot be used until the user corrects it.</summary>
internal sealed class InputException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public InputException(Location where, string cause, string fix)
        : this([new Fault(where, cause, fix)]) { }

    public IReadOnlyList<Fault> Faults { get; } = faults;
}
