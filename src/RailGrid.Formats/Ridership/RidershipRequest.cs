using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the user says of a ridership file, where the file cannot show it.</summary>
internal sealed record RidershipRequest
{
    /// <summary>The file's times are when passengers left. Null leaves it to the column's name.</summary>
    public bool? TimeIsExit { get; init; }

    public string? Aliases { get; init; }

    public bool DropUnmatched { get; init; }

    /// <summary>Each <c>role=heading</c>.</summary>
    public string[] Columns { get; init; } = [];

    /// <summary>The names of the columns, for a file that has no header.</summary>
    public string[]? Header { get; init; }

    public string? Sheet { get; init; }

    /// <summary>A matrix's rows are where passengers left. Null leaves it to the matrix's labels.</summary>
    public bool? RowsAreExits { get; init; }

    /// <summary>The service days to keep.</summary>
    public DateRange? Dates { get; init; }

    /// <summary>The days that a file without dates stands for.</summary>
    public Days? Days { get; init; }

    /// <summary>The hours that a file without times stands for.</summary>
    public TimeRange? Hours { get; init; }

    /// <summary>Seconds that a row counts over, or into which single journeys are gathered.</summary>
    public int? Interval { get; init; }

    /// <summary>Earlier times belong to the day before.</summary>
    public int? DayStarts { get; init; }

    /// <summary>The zone in which to read times that are marked as UTC.</summary>
    public string? TimeZone { get; init; }
}
