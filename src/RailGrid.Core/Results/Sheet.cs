namespace RailGrid.Core;

/// <summary>A table to be written as CSV. Cells are as in <see cref="Figures"/>.</summary>
internal sealed record Sheet(string File, string[] Header, IEnumerable<object?[]> Rows);
