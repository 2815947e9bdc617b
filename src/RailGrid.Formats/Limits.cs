namespace RailGrid.Formats;

/// <summary>Sizes past which input is refused. Each is far above any real metro's.</summary>
internal static class Limits
{
    public const long FileBytes = 4L << 30;
    public const long Rows = 200_000_000;
    public const int LineLength = 1 << 20;
    public const int SettingsBytes = 1 << 20;
    public const int Stations = 5_000;

    public static string Size(long bytes) => bytes >= 1 << 30 ? $"{bytes >> 30} GB" : $"{bytes >> 20} MB";
}
