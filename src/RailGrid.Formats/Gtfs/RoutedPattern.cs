using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A line of the scenario in one direction, and the feed's route that it stands for.</summary>
internal sealed record RoutedPattern(Pattern Pattern, FeedRoute Route);
