namespace RailGrid.Core;

/// <summary>The kinds of fault, by which a program can tell them apart. Released codes are never renamed.</summary>
internal static class FaultCodes
{
    public const string BadInput = "bad-input";
    public const string BadSetting = "bad-setting";
    public const string BadOption = "bad-option";
    public const string BadRow = "bad-row";
    public const string BadCell = "bad-cell";
    public const string MissingFile = "missing-file";
    public const string UnknownSetting = "unknown-setting";
    public const string UnknownEncoding = "unknown-encoding";
    public const string AmbiguousDate = "ambiguous-date";
    public const string AmbiguousNumber = "ambiguous-number";
    public const string UnknownStation = "unknown-station";
    public const string BlankStation = "blank-station";
    public const string UnmatchedStations = "unmatched-stations";
    public const string NoSuchDates = "no-such-dates";
    public const string NoPassengers = "no-passengers";
    public const string TooLargeForMemory = "too-large-for-memory";
    public const string Infeasible = "infeasible";

    /// <summary>For a fault that has no more particular one.</summary>
    public static string At(Location where) =>
        where switch
        {
            { Setting: not null } => BadSetting,
            { Option: not null } => BadOption,
            { Line: > 0 } => BadRow,
            _ => BadInput,
        };
}
