namespace RailGrid.Core;

/// <summary>A place in the user's input. Line 0 means the file as a whole.</summary>
internal sealed record Location(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>One thing wrong with the input: where, why, and what to do about it.</summary>
internal sealed record Fault(Location Where, string Cause, string Fix)
{
    public override string ToString() => $"{Where}: {Cause}. {Fix}.".ReplaceLineEndings(" ");
}
