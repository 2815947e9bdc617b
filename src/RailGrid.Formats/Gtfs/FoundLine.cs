using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A line of the scenario, and the stop pattern behind each of its directions.</summary>
/// <param name="IsMain">It is the line that its route runs most of.</param>
internal sealed record FoundLine(StopPattern[] Ways, bool IsMain, string Name = "")
{
    public Pattern[] Patterns { get; init; } = [];

    public FeedRoute Route => Ways[0].Route;

    /// <summary>Runs over all the imported days.</summary>
    public int Weight => Ways.Sum(way => way.Weight);

    public long Calls => Ways.Sum(way => way.Calls);

    public IEnumerable<Section> Sections => Ways.SelectMany(way => way.Sections);
}
