using System.Security.Cryptography;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Tells a plan that is as it was judged and checked from one that has been edited since.</summary>
internal static class PlanChecksum
{
    /// <summary>In <c>result.json</c>: an object with each plan's, or the one of a run over several days.</summary>
    public const string Key = "checksums";

    /// <summary>The name of that one.</summary>
    public const string OfSeveralDays = "week";

    /// <summary>Those that say what runs.</summary>
    public static readonly string[] Files =
    [
        Scenario.TimetableFile,
        DutySheets.TripsShape.File,
        DutySheets.EmptyRunsShape.File,
        StoredPlan.WholeDayShape.File,
    ];

    /// <param name="read">A file of the plan by its name. Null if it has none such.</param>
    public static string Of(Func<string, byte[]?> read) =>
        Convert.ToHexStringLower(SHA256.HashData([.. Files.SelectMany(file => SHA256.HashData(read(file) ?? []))]));
}
