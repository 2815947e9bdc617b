namespace RailGrid.Core;

/// <summary>A place in the user's input. Line 0 means the file as a whole.</summary>
internal sealed record Location(string File, int Line = 0)
{
    /// <summary>What a form calls the option or the setting that is given there.</summary>
    public string? Label { get; init; }

    /// <summary>As in a <see cref="PhrasePart"/>, like the next.</summary>
    public string? Option { get; init; }

    public string? Setting { get; init; }

    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>One thing wrong with the input: where, why, and what to do about it.</summary>
internal sealed record Fault(Location Where, Phrase Cause, Phrase Fix)
{
    /// <summary>One of <see cref="FaultCodes"/>.</summary>
    public string Code { get; init; } = FaultCodes.At(Where);

    public Phrase InWords => $"{Where}: {Cause}. {Fix}.";

    public override string ToString() => InWords.ToString().ReplaceLineEndings(" ");
}
