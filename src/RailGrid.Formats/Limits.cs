namespace RailGrid.Formats;

/// <summary>Sizes past which input is refused. Each is far above any real metro's.</summary>
internal static class Limits
{
    public const long FileBytes = 4L << 30;
    public const long UnpackedBytes = 8L << 30;

    /// <summary>Lower than for text, since a workbook's strings are all held in memory.</summary>
    public const long WorkbookBytes = 2L << 30;
    public const int ArchiveEntries = 10_000;
    public const long Rows = 200_000_000;
    public const int LineLength = 1 << 20;
    public const int SettingsBytes = 1 << 20;

    /// <summary>Lists and tables inside one another, and the parts of one key. Three are in use.</summary>
    public const int SettingsDepth = 8;
    public const int SettingsKeys = 2_000;
    public const int SettingsKeyLength = 200;
    public const int Stations = 5_000;

    /// <summary>Calls of the imported trips, with frequencies written out.</summary>
    public const int Calls = 20_000_000;

    /// <summary>Rows of an imported <c>demand.csv</c>, and single taps held for pairing.</summary>
    public const int Flows = 50_000_000;

    public static string Size(long bytes) => bytes >= 1 << 30 ? $"{bytes >> 30} GB" : $"{bytes >> 20} MB";
}
