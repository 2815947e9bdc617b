using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Edits a draft a band at a time, so that a regular timetable is searched as one, and is not a rounded free one.
/// </summary>
internal sealed class BandMoves
{
    /// <summary>Most random changes break a limit, which is quick to see, so several are drawn for one move.</summary>
    private const int Draws = 12;

    /// <summary>Half of a band of this many trains is a usual spell of short turns.</summary>
    private const int LongestAlternation = 40;
    private readonly DayRules rules;
    private readonly Draft draft;
    private readonly BandList bands = new();
    private readonly BandChanges changes;
    private readonly TimeList oldTimes = new();
    private readonly TimeList newTimes = new();

    /// <summary>The short turns that were between the trains being moved, on their head's clock.</summary>
    private readonly List<Departure> lifted = [];

    public BandMoves(DayRules rules, Draft draft)
    {
        this.rules = rules;
        this.draft = draft;
        changes = new BandChanges(bands, rules.Step);
    }

    /// <summary>
    /// Changes the bands around a time. If that adds or saves trains, so does a change on their way back.
    /// </summary>
    public bool Reband(int pattern, int time, RandomStream random)
    {
        var trains = draft.Times[pattern].Count;
        if (!Change(pattern, time, null, random))
            return false;
        var added = draft.Times[pattern].Count - trains;
        var back = rules.Opposite[pattern];
        if (back < 0 || (added == 0 ? random.Chance(0.7) : random.Chance(0.15)))
            return true;
        return Change(back, ReturnTime(pattern, time, random), added, random);
    }

    /// <param name="added">How many more trains the pattern is to have. Null for any number.</param>
    public bool Change(int pattern, int time, int? added, RandomStream random)
    {
        var times = draft.Times[pattern];
        if (times.Count < 2)
            return false;
        for (var draw = 0; draw < Draws; draw++)
        {
            bands.Read(times.Items);
            changes.Make(time, random);
            if (
                !bands.Keeps(rules.Limits[pattern], rules.MaxHeadwayChanges ?? int.MaxValue)
                || bands.Trains() != (times.Count + added ?? bands.Trains())
            )
            {
                continue;
            }
            bands.Write(newTimes);
            if (!newTimes.Items.SequenceEqual(times.Items))
                return Replace(pattern);
        }
        return false;
    }

    /// <summary>
    /// For a spell, both ways, every other train of a line becomes a short turn; or the short turns become whole trips
    /// or other short turns.
    /// </summary>
    public bool Alternate(int pattern, int other, int time, RandomStream random)
    {
        var trains = random.Between(1, LongestAlternation / 2);
        if (!Alternate(pattern, other, time, trains))
            return false;
        var back = rules.Opposite[pattern];
        var returning = rules.Opposite[other];
        if (back < 0 || returning < 0 || rules.Heads[back] != rules.Heads[returning])
            return true;
        return Alternate(back, returning, ReturnTime(pattern, time, random), trains);
    }

    /// <summary>When the trainset of a train next runs the other way, or last did.</summary>
    private int ReturnTime(int pattern, int time, RandomStream random)
    {
        var back = rules.Opposite[pattern];
        return random.Chance(0.5)
            ? time + rules.Patterns[pattern].Duration() + rules.Turnarounds[pattern]
            : time - rules.Patterns[back].Duration() - rules.Turnarounds[back];
    }

    private bool Alternate(int pattern, int other, int time, int trains)
    {
        // Taking out a train brings the next to its place, so a step of one skips a train.
        var stride = pattern == rules.Heads[pattern] ? 1 : 0;
        var times = draft.Times[pattern];
        var at = times.From(time);
        for (var train = 0; train < trains && at < times.Count; train++)
        {
            var clock = times[at] - rules.Offsets[pattern];
            draft.Remove(pattern, times[at]);
            var wanted = clock + rules.Offsets[other];
            if (draft.TryAddNear(other, wanted, wanted - rules.Step, wanted + rules.Step) is null)
                return false;
            at += stride;
        }
        return true;
    }

    /// <summary>Gives a pattern <see cref="newTimes"/>, touching only the trains that differ.</summary>
    private bool Replace(int pattern)
    {
        oldTimes.CopyFrom(draft.Times[pattern]);
        var before = oldTimes.Items;
        var after = newTimes.Items;
        var same = before.CommonPrefixLength(after);
        var sameAtEnd = 0;
        while (
            same + sameAtEnd < Math.Min(before.Length, after.Length)
            && before[^(sameAtEnd + 1)] == after[^(sameAtEnd + 1)]
        )
        {
            sameAtEnd++;
        }

        // From the last train that stays to the next, or to the end of the old service.
        var from = before[Math.Max(0, same - 1)];
        var to = before[^Math.Max(1, sameAtEnd)];
        LiftShortTurns(pattern, new TimeRange(from, to));
        foreach (var time in before[same..^sameAtEnd])
            draft.Remove(pattern, time);
        foreach (var time in after[same..^sameAtEnd])
        {
            if (time != rules.Floor(time) || !draft.TryAdd(pattern, time))
                return false;
        }
        SetShortTurnsDown();
        return true;
    }

    private void LiftShortTurns(int pattern, TimeRange span)
    {
        lifted.Clear();
        if (rules.Heads[pattern] != pattern)
            return;
        foreach (var member in rules.Families[pattern].AsSpan(1))
        {
            var times = draft.Times[member];
            var offset = rules.Offsets[member];
            for (var at = times.From(span.From + offset); at < times.Count && times[at] - offset <= span.To; )
            {
                if (rules.Locked.Has(new Departure(member, times[at])))
                {
                    at++;
                    continue;
                }
                lifted.Add(new Departure(member, times[at] - offset));
                draft.Remove(member, times[at]);
            }
        }
    }

    /// <summary>
    /// Each goes midway into the new gaps whose middles lie in its old one. So they stay regular, and keep their hours.
    /// </summary>
    private void SetShortTurnsDown()
    {
        foreach (var (member, clock) in lifted)
        {
            var oldNext = Math.Clamp(oldTimes.From(clock), 1, oldTimes.Count - 1);
            var oldGap = new TimeRange(oldTimes[oldNext - 1], oldTimes[oldNext] - 1);
            for (
                var next = Math.Max(1, newTimes.From(oldGap.From));
                next < newTimes.Count && newTimes[next - 1] <= oldGap.To;
                next++
            )
            {
                var middle = (newTimes[next - 1] + newTimes[next]) / 2;
                var wanted = middle + rules.Offsets[member];
                if (oldGap.Contains(middle))
                    draft.TryAddNear(member, wanted, wanted - rules.Step, wanted + rules.Step);
            }
        }
    }
}
