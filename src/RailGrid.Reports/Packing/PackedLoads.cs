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
        var before = new Dictionary<int, int[]>();
        using var rows = sheet.Rows.GetEnumerator();
        for (var n = 0; n < trips.Count; n++)
        {
            var loads = new int[Math.Max(0, trips[n].Stops().Length - 1)];
            var earlier = before.GetValueOrDefault(shapes[n]);
            for (var hop = 0; hop < loads.Length; hop++)
            {
                if (
                    !rows.MoveNext()
                    || rows.Current is not [string trip, .., Figure load, Figure missed]
                    || trip != trips[n].Name
                )
                {
                    return false;
                }
                if (load.Value > int.MaxValue / 2 || missed.Value > int.MaxValue / 100)
                    return false;
                loads[hop] = (int)Math.Round(load.Value);
                misses.Add(loads[hop] - Guess(loads, earlier, hop));
                left.Add((int)Math.Round(missed.Value * 100));
            }
            before[shapes[n]] = loads;
        }
        if (rows.MoveNext())
            return false;
        json.WriteNumbers("loadMisses", [.. misses]);
        json.WriteNumbers("leftHundredths", [.. left]);
        return true;
    }

    /// <summary>The same as <c>guessLoad</c> in the page's script.</summary>
    private static int Guess(int[] loads, int[]? earlier, int hop) =>
        hop == 0 ? earlier?[0] ?? 0
        : earlier is null ? loads[hop - 1]
        : (int)Math.Min(1e9, Math.Floor((loads[hop - 1] + 1.0) * earlier[hop] / (earlier[hop - 1] + 1.0)));
}
