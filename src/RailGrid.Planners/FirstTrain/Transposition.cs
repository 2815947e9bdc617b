using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// Turns rows into columns, in tiles of eight by eight. One number at a time, this was a third of an evaluation.
/// </summary>
internal static class Transposition
{
    private const int Tile = 8;
    private const int Half = Tile / 2;

    /// <summary>How many rows each side must have room for.</summary>
    public static int Padded(int rows) => (rows + Tile - 1) / Tile * Tile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Turn(VectorRows<float> from, int rows, VectorRows<float> to, int columns)
    {
        nuint readStride = (nuint)(from.Width * Vector512<float>.Count);
        nuint writeStride = (nuint)(to.Width * Vector512<float>.Count);
        ref float source = ref Unsafe.As<Vector512<float>, float>(ref from.First);
        ref float target = ref Unsafe.As<Vector512<float>, float>(ref to.First);
        for (nuint row = 0; row < (nuint)rows; row += Tile)
        {
            for (nuint column = 0; column < (nuint)columns; column += Tile)
            {
                ref float read = ref Unsafe.Add(ref source, row * readStride + column);
                ref float write = ref Unsafe.Add(ref target, column * writeStride + row);
                if (Avx.IsSupported)
                {
                    TurnHalf(ref read, readStride, ref write, writeStride);
                    TurnHalf(
                        ref Unsafe.Add(ref read, Half),
                        readStride,
                        ref Unsafe.Add(ref write, Half * writeStride),
                        writeStride
                    );
                }
                else
                {
                    TurnPlainly(ref read, readStride, ref write, writeStride);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnPlainly(ref float read, nuint readStride, ref float write, nuint writeStride)
    {
        for (nuint column = 0; column < Tile; column++)
        {
            for (nuint row = 0; row < Tile; row++)
                Unsafe.Add(ref write, column * writeStride + row) = Unsafe.Add(ref read, row * readStride + column);
        }
    }

    /// <summary>Eight rows of four become four rows of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnHalf(ref float read, nuint readStride, ref float write, nuint writeStride)
    {
        // Interleaving twice turns four rows of four, in each half of a vector at once.
        var a = Pair(ref read, 0, readStride);
        var b = Pair(ref read, 1, readStride);
        var c = Pair(ref read, 2, readStride);
        var d = Pair(ref read, 3, readStride);
        var lowAc = Avx.UnpackLow(a, c);
        var lowBd = Avx.UnpackLow(b, d);
        var highAc = Avx.UnpackHigh(a, c);
        var highBd = Avx.UnpackHigh(b, d);
        Avx.UnpackLow(lowAc, lowBd).StoreUnsafe(ref write);
        Avx.UnpackHigh(lowAc, lowBd).StoreUnsafe(ref write, writeStride);
        Avx.UnpackLow(highAc, highBd).StoreUnsafe(ref write, 2 * writeStride);
        Avx.UnpackHigh(highAc, highBd).StoreUnsafe(ref write, 3 * writeStride);
    }

    /// <summary>Four numbers of a row, beside those of the row four below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pair(ref float read, nuint row, nuint readStride) =>
        Vector256.Create(
            Vector128.LoadUnsafe(ref read, row * readStride),
            Vector128.LoadUnsafe(ref read, (row + Half) * readStride)
        );
}
