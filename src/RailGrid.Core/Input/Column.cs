namespace RailGrid.Core;

/// <summary>A column of a table. An optional one that the table lacks has index -1 and reads as blank.</summary>
internal readonly record struct Column(string Name, int Index)
{
    public bool Exists => Index >= 0;
}
