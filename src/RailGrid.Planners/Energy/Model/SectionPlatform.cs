using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>Where passengers wait for one section. Lines that share the section share the platform.</summary>
/// <param name="Line">The first line that uses it, for looking up walks.</param>
internal sealed record SectionPlatform(Section Section, string Line)
{
    /// <summary>In place of a platform's index: the street, or beyond a terminus.</summary>
    public const int None = -1;
}
