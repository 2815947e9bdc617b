namespace RailGrid.Core;

/// <summary>The values of <see cref="DaySettings.Question"/>.</summary>
internal static class Questions
{
    public const string Balanced = "balanced";
    public const string FewestChanges = "fewest-changes";
    public const string TodaysCost = "todays-cost";
    public const string FurtherTrainsets = "further-trainsets";
}
