using System.Runtime.CompilerServices;
using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Reports;

/// <summary>
/// The judge's <c>loads.csv</c>, which is nearly all of a day's data. A train fills and empties much as the one before
/// it did, so each load is written as its distance from that guess: a small number, which compresses well.
/// </summary>
internal static class PackedLoads
{
    /// <summary>
    /// False, with nothing written, unless the sheet has just one row for each hop, in the order of the trips.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryWrite(Utf8JsonWriter json, Sheet sheet, IReadOnlyList<Trip> trips, int[] shapes)
    {
        if (sheet is not { File: "loads.csv", Header: ["trip", _, _, _, _, "load", "left_behind"] })
            return false;
        var misses = new List<int>();
        var left = new List<int>();
        var lastOfShape = new Dictionary<int, int[]>();
        using var rows = sheet.Rows.GetEnumerator();
        for (var n = 0; n < trips.Count; n++)
        {
            var loads = new int[Math.Max(0, trips[n].Stops().Length - 1)];
            var earlier = lastOfShape.GetValueOrDefault(shapes[n]);
            for (var hop = 0; hop < loads.Length; hop++)
            {
                if (!rows.MoveNext() || rows.Current is not [string trip, .., Figure load, Figure missed])
                    return false;
                var isTooLarge = load.Value > int.MaxValue / 2 || missed.Value > int.MaxValue / 100;
                if (trip != trips[n].Name || isTooLarge)
                    return false;
                loads[hop] = (int)Math.Round(load.Value);
                misses.Add(loads[hop] - Guess(loads, earlier, hop));
                left.Add((int)Math.Round(missed.Value * 100));
            }
            lastOfShape[shapes[n]] = loads;
        }
        if (rows.MoveNext())
            return false;
        json.WriteNumbers("loadMisses", [.. misses]);
        json.WriteNumbers("leftHundredths", [.. left]);
        return true;
    }

    /// <summary>The same as <c>guessLoad</c> in the page's script.</summary>
    /// <param name="earlier">The loads of the last trip of the same shape.</param>
    private static int Guess(int[] loads, int[]? earlier, int hop)
    {
        if (earlier is null)
            return hop == 0 ? 0 : loads[hop - 1];
        if (hop == 0)
            return earlier[0];

        // The load changes by the factor that the earlier train's did. The ones keep an empty train from dividing by 0.
        var scaled = (loads[hop - 1] + 1.0) * earlier[hop] / (earlier[hop - 1] + 1.0);
        return (int)Math.Min(1e9, Math.Floor(scaled));
    }
}
