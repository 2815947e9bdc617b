namespace RailGrid.Formats;

/// <summary>What the user says of their records, as the options of <c>import delays</c> have it.</summary>
internal sealed record DelayRequest(string[] Files)
{
    /// <summary>Each <c>role=heading</c>.</summary>
    public string[] Columns { get; init; } = [];

    public string[] Where { get; init; } = [];

    public string[] Skip { get; init; } = [];

    public string? TimeZone { get; init; }
}
