using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the user says of a ridership file, where the file cannot show it.</summary>
internal sealed record RidershipRequest
{
    /// <summary>The file's times are when passengers left. Null leaves it to the column's name.</summary>
    public bool? TimeIsExit { get; init; }

    /// <summary>Files of other names. A later one overrules an earlier.</summary>
    public string[] Aliases { get; init; } = [];

    public bool DropUnmatched { get; init; }

    /// <summary>Names that match no station get a file of guessed aliases, in the scenario's folder.</summary>
    public bool WritesGuesses { get; init; }

    /// <summary>
    /// Is given the guesses for names that match no station, and the passengers of rows with a blank one, before the
    /// import fails for them.
    /// </summary>
    public Action<List<GuessedAlias>, double>? OnUnmatched { get; init; }

    /// <summary>The scenario's demand is kept for the days that the new ridership lacks.</summary>
    public bool KeepsOtherDays { get; init; }

    /// <summary>Each <c>role=heading</c>.</summary>
    public string[] Columns { get; init; } = [];

    /// <summary>The names of the columns, for a file that has no header.</summary>
    public string[]? Header { get; init; }

    public string[] Sheets { get; init; } = [];

    public bool AllSheets { get; init; }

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

    /// <summary>Each <c>heading=values</c>: only such rows are read.</summary>
    public string[] Where { get; init; } = [];

    /// <summary>Each <c>heading=values</c>: such rows are left out.</summary>
    public string[] Skip { get; init; } = [];

    /// <summary>The headings across which rows may be added up, or <c>sheet</c> or <c>file</c>.</summary>
    public string[] Sum { get; init; } = [];

    /// <summary>As <see cref="Sum"/>, for those whose values each stand for another day of the same kind.</summary>
    public string[] Average { get; init; } = [];

    /// <summary>Each <c>name=07:00-10:00</c>.</summary>
    public string[] Periods { get; init; } = [];

    /// <summary>Each <c>name=Mon-Fri</c>.</summary>
    public string[] DayTypes { get; init; } = [];

    /// <summary>The codes of a tap that is an entry.</summary>
    public string[] TapIn { get; init; } = [];

    public string[] TapOut { get; init; } = [];

    /// <summary>What a count that is withheld, such as <c>&lt;5</c>, is taken for.</summary>
    public double? Suppressed { get; init; }

    /// <summary>
    /// A month's counts are its totals, and not those of its average day. Null leaves it to the heading.
    /// </summary>
    public bool? AreTotals { get; init; }

    /// <summary>How many days the counts are the total of.</summary>
    public double? DivideBy { get; init; }
}
