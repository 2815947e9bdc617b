using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Core;

/// <summary>Arithmetic across the sixteen lanes of a vector, with the same result on every CPU.</summary>
internal static class FloatLanes
{
    /// <summary>Keeps the lanes whose bits are set, and zeroes the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Only(uint bits, Vector512<float> values)
    {
        var lanes = Vector512.Create(1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        return Vector512.ConditionalSelect(
            Vector512.Equals(Vector512.Create(bits) & lanes, lanes).AsSingle(),
            values,
            Vector512<float>.Zero
        );
    }

    /// <summary>
    /// Spelled out because the order of the library's own sum is not promised to be the same on every CPU.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector512<float> values)
    {
        var eight = values.GetLower() + values.GetUpper();
        var four = eight.GetLower() + eight.GetUpper();
        four += Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
        return four.ToScalar() + four.GetElement(1);
    }
}
