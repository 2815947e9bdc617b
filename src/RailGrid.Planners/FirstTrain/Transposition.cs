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

    /// <summary>How many rows each side must have room for.</summary>
    public static int Padded(int rows) => (rows + Tile - 1) / Tile * Tile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Turn(VectorRows<float> from, int rows, VectorRows<float> to, int columns)
    {
        nuint across = (nuint)(from.Width * Vector512<float>.Count);
        nuint down = (nuint)(to.Width * Vector512<float>.Count);
        ref float source = ref Unsafe.As<Vector512<float>, float>(ref from.First);
        ref float target = ref Unsafe.As<Vector512<float>, float>(ref to.First);
        for (nuint row = 0; row < (nuint)rows; row += Tile)
        {
            for (nuint column = 0; column < (nuint)columns; column += Tile)
            {
                ref float read = ref Unsafe.Add(ref source, row * across + column);
                ref float write = ref Unsafe.Add(ref target, column * down + row);
                if (Avx.IsSupported)
                {
                    TurnHalf(ref read, across, ref write, down);
                    TurnHalf(ref Unsafe.Add(ref read, 4), across, ref Unsafe.Add(ref write, 4 * down), down);
                    continue;
                }
                for (nuint cell = 0; cell < Tile * Tile; cell++)
                {
                    Unsafe.Add(ref write, cell / Tile * down + cell % Tile) = Unsafe.Add(
                        ref read,
                        cell % Tile * across + cell / Tile
                    );
                }
            }
        }
    }

    /// <summary>Eight rows of four become four rows of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnHalf(ref float read, nuint across, ref float write, nuint down)
    {
        Vector256<float> a = Pair(ref read, 0, across);
        Vector256<float> b = Pair(ref read, 1, across);
        Vector256<float> c = Pair(ref read, 2, across);
        Vector256<float> d = Pair(ref read, 3, across);
        Vector256<float> lowAc = Avx.UnpackLow(a, c);
        Vector256<float> lowBd = Avx.UnpackLow(b, d);
        Vector256<float> highAc = Avx.UnpackHigh(a, c);
        Vector256<float> highBd = Avx.UnpackHigh(b, d);
        Avx.UnpackLow(lowAc, lowBd).StoreUnsafe(ref write);
        Avx.UnpackHigh(lowAc, lowBd).StoreUnsafe(ref write, down);
        Avx.UnpackLow(highAc, highBd).StoreUnsafe(ref write, 2 * down);
        Avx.UnpackHigh(highAc, highBd).StoreUnsafe(ref write, 3 * down);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pair(ref float read, nuint row, nuint across) =>
        Vector256.Create(
            Vector128.LoadUnsafe(ref read, row * across),
            Vector128.LoadUnsafe(ref read, (row + 4) * across)
        );
}
