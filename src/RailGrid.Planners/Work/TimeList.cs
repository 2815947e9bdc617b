using System.Runtime.CompilerServices;

namespace RailGrid.Planners;

/// <summary>Sorted whole numbers in one array. A day has a few hundred, so moving them up beats any tree.</summary>
internal sealed class TimeList
{
    private int[] items = new int[64];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Items => items.AsSpan(0, Count);

    public int this[int index] => items[index];

    /// <summary>The place of the first item that is at least <paramref name="value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int value)
    {
        var all = items;
        var low = 0;
        var left = Count;
        while (left > 1)
        {
            // The sign of a difference stands in for a branch, which would miss half the time.
            var half = left >> 1;
            var allOnesIfBelow = (all[low + half - 1] - value) >> 31;
            low += half & allOnesIfBelow;
            left -= half;
        }
        return left == 1 && all[low] < value ? low + 1 : low;
    }

    public void Add(int value)
    {
        if (Count == items.Length)
            Array.Resize(ref items, 2 * Count);
        var at = Count > 0 && items[Count - 1] <= value ? Count : From(value);
        items.AsSpan(at..Count).CopyTo(items.AsSpan(at + 1));
        items[at] = value;
        Count++;
    }

    public void Remove(int value)
    {
        var at = From(value);
        items.AsSpan((at + 1)..Count).CopyTo(items.AsSpan(at));
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Change(int value, bool add)
    {
        if (add)
            Add(value);
        else
            Remove(value);
    }

    public void Clear() => Count = 0;

    /// <summary>
    /// Adds sorted values, each as value × <paramref name="scale"/> + <paramref name="shift"/>, by merging from the
    /// back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(ReadOnlySpan<int> values, int scale = 1, int shift = 0)
    {
        if (Count + values.Length > items.Length)
            Array.Resize(ref items, 2 * (Count + values.Length));
        var all = items;
        var ours = Count - 1;
        Count += values.Length;
        for (var theirs = values.Length - 1; theirs >= 0; theirs--)
        {
            var value = values[theirs] * scale + shift;
            for (; ours >= 0 && all[ours] > value; ours--)
                all[ours + theirs + 1] = all[ours];
            all[ours + theirs + 1] = value;
        }
    }
}
