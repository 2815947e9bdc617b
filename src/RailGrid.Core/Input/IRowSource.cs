namespace RailGrid.Core;

/// <summary>The rows of a table as text, whatever held them. Titles and blank rows are still among them.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>Where the current row starts in its file, from 1.</summary>
    int Line { get; }

    int Width { get; }

    ReadOnlySpan<char> this[int column] { get; }

    bool Read();
}
