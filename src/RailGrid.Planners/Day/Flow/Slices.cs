using System.Runtime.CompilerServices;

namespace RailGrid.Planners.Day;

/// <summary>The day cut into slices, with room before and after for times counted at a line's first station.</summary>
internal sealed record Slices(int Origin, int Count)
{
    /// <summary>About four minutes, and a power of two for a quick division.</summary>
    public const int Length = 1 << LengthBits;
    private const int LengthBits = 8;

    /// <summary>The slice that a time falls in, and the seconds into it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Slice, int Into) Of(int time)
    {
        var since = Math.Min(Math.Max(time - Origin, 0), Count * Length - 1);
        return (since >> LengthBits, since & (Length - 1));
    }
}
