using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A train on a board, by one of its times.</summary>
internal readonly record struct Entry(int Train, Moment Moment);

/// <summary>That every train of some course goes on a board, by one of its times.</summary>
internal readonly record struct Booking(Board Board, Moment Moment)
{
    /// <summary>Seconds after that time.</summary>
    public int Offset { get; init; }

    public int TimeOf(Train train) => train[Moment] + Offset;
}

/// <summary>
/// The bookings of one resource in time order: a stretch of track, a line's departures, a platform's, a terminus's
/// arrivals. <see cref="Term"/>s price what lies between them.
/// </summary>
/// <param name="comesRound">Its clock is the time of day, so that a day's last trains meet the next day's
/// first.</param>
internal sealed class Board(bool comesRound = false)
{
    /// <summary>The entry of engineering works.</summary>
    public static readonly Entry Nobody = new(-1, default);

    private int[] times = new int[16];
    private Entry[] entries = new Entry[16];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Times => times.AsSpan(0, Count);

    public ReadOnlySpan<Entry> Entries => entries.AsSpan(0, Count);

    public Term[] Terms { get; private set; } = [];

    /// <summary>The courses with passengers that it books.</summary>
    public List<(Course Course, Moment Moment)> Members { get; } = [];

    /// <summary>The edit being priced touches it.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>While it is open: the times that the edit may change.</summary>
    public TimeRange Changing { get; private set; }

    /// <summary>While it is open: the first entry within those times, or else the one after them.</summary>
    public int First { get; private set; }

    /// <summary>While it is open: the first entry after those times.</summary>
    public int End { get; private set; }

    /// <summary>The time of an entry for <see cref="Nobody"/>, which it has whatever the trains.</summary>
    public int? Standing { get; set; }

    public void Add(Term term) => Terms = [.. Terms, term];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KeyOf(int time) => comesRound ? time % Clock.Day : time;

    /// <summary>The place of the first entry at or after a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int time)
    {
        var all = times;
        var low = 0;
        var left = Count;
        while (left > 1)
        {
            // The sign of a difference stands in for a branch, which would miss half the time.
            var half = left >> 1;
            low += half & ((all[low + half - 1] - time) >> 31);
            left -= half;
        }
        return left == 1 && all[low] < time ? low + 1 : low;
    }

    /// <summary>Of a train that is booked here.</summary>
    public int PlaceOf(Train train, Moment moment) => Find(new Entry(train.Id, moment), From(KeyOf(train[moment])));

    /// <summary>Takes a time into those that are changing. Returns whether that opened the board.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Touch(int time)
    {
        var key = KeyOf(time);
        var wasOpen = IsOpen;
        Changing = wasOpen ? new TimeRange(Math.Min(Changing.From, key), Math.Max(Changing.To, key)) : new(key, key);
        IsOpen = true;
        return !wasOpen;
    }

    /// <summary>Once every time has been touched.</summary>
    public void Locate()
    {
        First = From(Changing.From);
        var end = First;
        while (end < Count && times[end] <= Changing.To)
            end++;
        End = end;
    }

    /// <summary>Has its terms price some entries, with no edit.</summary>
    public void Open(int first, int end)
    {
        IsOpen = true;
        Changing = new TimeRange(-PatternLimits.None, PatternLimits.None);
        First = first;
        End = end;
    }

    public void Close() => IsOpen = false;

    public void Clear()
    {
        Count = 0;
        if (Standing is { } time)
            Append(time, Nobody);
    }

    /// <summary>For loading a day, whose trains come nearly in order.</summary>
    public void Append(int time, Entry entry)
    {
        var key = KeyOf(time);
        var place = Count;
        while (place > 0 && times[place - 1] > key)
            place--;
        InsertAt(place, key, entry);
    }

    /// <summary>Within the times that are changing, as for the other edits.</summary>
    public void Insert(int time, Entry entry, BoardLog log)
    {
        var key = KeyOf(time);
        var place = First;
        while (place < End && times[place] <= key)
            place++;
        InsertAt(place, key, entry);
        End++;
        log.Inserted(this, place);
    }

    public void Remove(Entry entry, BoardLog log)
    {
        var place = Find(entry, First);
        log.Removed(this, place, times[place], entry);
        RemoveAt(place);
        End--;
    }

    /// <summary>A train seldom passes another, so it nearly always keeps its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replace(Entry old, int time, Entry entry, BoardLog log)
    {
        var key = KeyOf(time);
        var place = Find(old, First);
        if ((place > 0 && times[place - 1] > key) || (place + 1 < Count && times[place + 1] < key))
        {
            Remove(old, log);
            Insert(time, entry, log);
            return;
        }
        log.Replaced(this, place, times[place], old);
        SetAt(place, key, entry);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetAt(int place, int key, Entry entry)
    {
        times[place] = key;
        entries[place] = entry;
    }

    public void InsertAt(int place, int key, Entry entry)
    {
        if (Count == times.Length)
        {
            Array.Resize(ref times, 2 * Count);
            Array.Resize(ref entries, 2 * Count);
        }
        if (place < Count)
        {
            times.AsSpan(place..Count).CopyTo(times.AsSpan(place + 1));
            entries.AsSpan(place..Count).CopyTo(entries.AsSpan(place + 1));
        }
        SetAt(place, key, entry);
        Count++;
    }

    public void RemoveAt(int place)
    {
        times.AsSpan((place + 1)..Count).CopyTo(times.AsSpan(place));
        entries.AsSpan((place + 1)..Count).CopyTo(entries.AsSpan(place));
        Count--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(Entry entry, int place)
    {
        while (entries[place].Train != entry.Train || entries[place].Moment.Index != entry.Moment.Index)
            place++;
        return place;
    }
}
