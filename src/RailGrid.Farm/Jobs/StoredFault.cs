using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>A <see cref="PhrasePart"/>, as it is stored and sent.</summary>
[GenerateSerializer, Immutable, Alias("words-part")]
internal sealed record WordsPart(
    [property: Id(0)] string Text,
    [property: Id(1)] string? Label = null,
    [property: Id(2)] string? Option = null,
    [property: Id(3)] string? Setting = null,
    [property: Id(4)] string? Value = null
)
{
    public static WordsPart[] Of(Phrase phrase) =>
        [.. phrase.Parts.Select(part => new WordsPart(part.Text, part.Label, part.Option, part.Setting, part.Value))];

    public static string Joined(WordsPart[] parts) => string.Concat(parts.Select(part => part.Text));
}

/// <summary>A <see cref="Fault"/>, likewise.</summary>
/// <param name="Place">Its text is the file, or the option as it was given.</param>
[GenerateSerializer, Immutable, Alias("fault")]
internal sealed record StoredFault(
    [property: Id(0)] string Code,
    [property: Id(1)] WordsPart Place,
    [property: Id(2)] int Line,
    [property: Id(3)] WordsPart[] Cause,
    [property: Id(4)] WordsPart[] Fix
)
{
    public static StoredFault Of(Fault fault)
    {
        var where = fault.Where;
        var place = new WordsPart(where.File, where.Label, where.Option, where.Setting);
        return new(fault.Code, place, where.Line, WordsPart.Of(fault.Cause), WordsPart.Of(fault.Fix));
    }

    /// <summary>None for an error that is not the input's.</summary>
    public static StoredFault[] In(Exception error) =>
        error switch
        {
            InputException refusal => [.. refusal.Faults.Select(Of)],
            InfeasibleException refusal => [Of(refusal.Fault)],
            _ => [],
        };
}
