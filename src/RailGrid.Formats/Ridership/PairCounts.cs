using System.Runtime.InteropServices;

namespace RailGrid.Formats;

/// <summary>
/// One interval's passengers, by a key for each pair of stations. Rows are listed as they come, and summed whenever the
/// list has doubled. A dictionary for each of a week's intervals would miss the cache at nearly every row.
/// </summary>
internal sealed class PairCounts
{
    private const int FewestToSum = 4096;
    private readonly List<int> keys = [];
    private readonly List<double> passengers = [];
    private bool isInOrder = true;

    /// <summary>How many pairs there were when it was last summed, or has been in order since.</summary>
    public int Pairs { get; private set; }

    /// <summary>By key, once it is summed.</summary>
    public IEnumerable<(int Key, double Passengers)> InOrder => keys.Zip(passengers);

    public void Add(int key, double count)
    {
        isInOrder &= keys.Count == 0 || keys[^1] < key;
        keys.Add(key);
        passengers.Add(count);
        if (isInOrder)
            Pairs = keys.Count;
        else if (keys.Count >= Math.Max(FewestToSum, 2 * Pairs))
            Sum();
    }

    public void Sum()
    {
        if (isInOrder)
            return;
        var sorted = CollectionsMarshal.AsSpan(keys);
        var counts = CollectionsMarshal.AsSpan(passengers);
        sorted.Sort(counts);
        var last = 0;
        for (var at = 1; at < sorted.Length; at++)
        {
            if (sorted[at] == sorted[last])
            {
                counts[last] += counts[at];
                continue;
            }
            last++;
            sorted[last] = sorted[at];
            counts[last] = counts[at];
        }
        Pairs = last + 1;
        CollectionsMarshal.SetCount(keys, Pairs);
        CollectionsMarshal.SetCount(passengers, Pairs);
        isInOrder = true;
    }
}
