namespace RailGrid.Planners.Day;

/// <summary>What is asked of one pattern, on the grid. A limit that is not asked lies beyond every time.</summary>
/// <param name="First">A train leaves at or before this.</param>
/// <param name="Last">A train leaves at or after this.</param>
internal readonly record struct PatternLimits(int MinGap, int MaxGap, int First, int Last)
{
    /// <summary>Beyond every time, and small enough to add to one.</summary>
    public const int None = 1 << 24;

    /// <summary>It need not run at all.</summary>
    public bool IsOptional => First == None && Last == -None;

    /// <summary>A least headway, and nothing else.</summary>
    public static PatternLimits AtLeast(int gap) => new(gap, None, None, -None);
}
