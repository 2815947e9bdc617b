using System.Runtime.CompilerServices;
using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The eight mutations, which are also the steps of local search.</summary>
internal enum Move
{
    Nudge,
    Slide,
    SlideNetwork,
    Even,
    Insert,
    Withdraw,
    Convert,
    Relocate,
}

/// <summary>
/// Edits a draft. Most moves work on a family, a line with its short turns, since passengers see those as one
/// service; and half are repeated on the way back, so that the trainset they need or free is accounted for.
/// </summary>
internal sealed class Moves(DayRules rules, Draft draft)
{
    private const int Nobody = -1;
    private const int Reach = 5;

    /// <summary>Trains near the move, on their head's clock and in its order.</summary>
    private readonly List<Departure> near = [],
        lifted = [];

    /// <summary>Returns false, with the draft as it was, if the move breaks a rule or changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Make(Move move, RandomStream random)
    {
        var (pattern, time) = PickTrain(random);
        var shift = random.Sign() * rules.Step * (random.Chance(0.7) ? 1 : random.Between(2, 4));
        var width = random.Below(Reach);
        var both = random.Chance(0.5);
        var span = (int)(rules.MaxGap * (0.5 + 8 * random.Fraction() * random.Fraction() * random.Fraction()));
        var other = random.Chance(0.15) ? random.Below(rules.Patterns.Length) : random.Pick(rules.Families[pattern]);
        var otherTime = time - rules.Offsets[pattern] + rules.Offsets[other];
        return Settle(
            move switch
            {
                Move.Nudge => Slide([pattern], time - rules.Offsets[pattern], 0, shift),
                Move.Slide => Slide(rules.Families[pattern], time - rules.Offsets[pattern], span, shift),
                Move.SlideNetwork => SlideNetwork(time, 2 * span, shift),
                Move.Even => Respace(pattern, time, Nobody, Nobody, width + 1, even: true),
                Move.Insert => Exchange(
                    Nobody,
                    other,
                    otherTime + random.Between(-rules.MaxGap, rules.MaxGap),
                    width,
                    both,
                    random
                ),
                Move.Withdraw => Exchange(pattern, Nobody, time, width, both, random),
                Move.Convert => other != pattern
                    && rules.Heads[other] == rules.Heads[pattern]
                    && Exchange(pattern, other, time, 0, both, random),
                _ => Exchange(pattern, Nobody, time, width, false, random)
                    && Exchange(Nobody, other, otherTime + random.Between(-4 * span, 4 * span), width, false, random),
            }
        );
    }

    /// <summary>The paper's step (§4.2.2): one headway, at random, changed as the memes say.</summary>
    public bool Follow(Memes memes, RandomStream random) =>
        draft.Times[memes.Pattern] is { Count: > 0 } times
        && Settle(
            Slide(
                memes.Local ? [memes.Pattern] : rules.Families[memes.Pattern],
                times[random.Below(times.Count)] - rules.Offsets[memes.Pattern],
                memes.Local ? 0 : Clock.Latest,
                (memes.Narrow ? -1 : 1) * memes.Steps * rules.Step
            )
        );

    private bool Settle(bool made)
    {
        if (made && draft.Edits.Length > 0 && draft.KeepsService())
            return true;
        draft.Undo();
        return false;
    }

    private Departure PickTrain(RandomStream random)
    {
        var trains = 0;
        foreach (var times in draft.Times)
            trains += times.Count;
        var pattern = 0;
        var index = random.Below(trains);
        for (; index >= draft.Times[pattern].Count; pattern++)
            index -= draft.Times[pattern].Count;
        return new Departure(pattern, draft.Times[pattern][index]);
    }

    private bool Slide(ReadOnlySpan<int> patterns, int from, int span, int shift)
    {
        lifted.Clear();
        foreach (var pattern in patterns)
            Lift(pattern, from + rules.Offsets[pattern], span);
        return SetDown(shift);
    }

    /// <summary>Every train that is halfway along its line in a span, which keeps the connections among them.</summary>
    private bool SlideNetwork(int from, int span, int shift)
    {
        lifted.Clear();
        for (var pattern = 0; pattern < rules.Patterns.Length; pattern++)
            Lift(pattern, from + rules.Offsets[pattern] - rules.Patterns[rules.Heads[pattern]].Duration() / 2, span);
        return SetDown(shift);
    }

    private void Lift(int pattern, int from, int span)
    {
        var times = draft.Times[pattern];
        for (var at = times.From(from); at < times.Count && times[at] <= from + span; )
        {
            lifted.Add(new Departure(pattern, times[at]));
            draft.Remove(pattern, times[at]);
        }
    }

    private bool SetDown(int shift)
    {
        foreach (var (pattern, time) in lifted)
        {
            if (!draft.TryAdd(pattern, time + shift))
                return false;
        }
        return true;
    }

    /// <summary>
    /// Takes out a train of one pattern, puts in one of another, or both; and if asked, the same for its next or last
    /// run the other way.
    /// </summary>
    private bool Exchange(int leaving, int coming, int time, int width, bool both, RandomStream random)
    {
        var pattern = leaving == Nobody ? coming : leaving;
        if (!Respace(pattern, time, leaving, coming, width))
            return false;
        if (!both || rules.Opposite[pattern] is not (>= 0 and var back))
            return true;

        var turn = rules.Turnaround + random.Below(rules.MaxGap);
        var when = random.Chance(0.5)
            ? time + rules.Patterns[pattern].Duration() + turn
            : time - rules.Patterns[back].Duration() - turn;
        var returning = coming == Nobody ? Nobody : rules.Opposite[coming];
        if (leaving == Nobody)
            return Respace(back, when, Nobody, back, width);
        var times = draft.Times[back];
        return times.Count > 0
            && (returning == Nobody || rules.Heads[returning] == rules.Heads[back])
            && Respace(
                back,
                times[Math.Min(times.From(when - rules.MaxGap / 4), times.Count - 1)],
                back,
                returning,
                width
            );
    }

    /// <summary>
    /// Changes the family's trains at a time, and spreads those within <paramref name="width"/> places over the room
    /// they had, as thickly as they were at each end. Each takes the nearest free slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Respace(int pattern, int time, int leaving, int coming, int width, bool even = false)
    {
        var clock = time - rules.Offsets[pattern];
        var at = Gather(pattern, clock, width + 2);
        var first = Math.Max(at - width, 0);
        var end = Math.Min(at + width + (leaving == Nobody && !even ? 0 : 1), near.Count);

        // The trains just outside stay where they are. At either end of a service, so does the end.
        var before =
            first > 0 ? near[first - 1].Time
            : end > first ? near[first].Time - Gap(first)
            : clock - rules.MaxGap;
        var after =
            end < near.Count ? near[end].Time
            : end > first ? near[end - 1].Time + Gap(end - 2)
            : clock + rules.MaxGap;
        lifted.Clear();
        for (var i = first; i <= end; i++)
        {
            if (i == at && coming != Nobody)
                lifted.Add(new Departure(coming, 0));
            if (i == end)
                break;
            draft.Remove(near[i].Pattern, near[i].Time + rules.Offsets[near[i].Pattern]);
            if (i != at || leaving == Nobody)
                lifted.Add(near[i]);
        }

        int Old(int place) =>
            place == 0 ? before
            : place > end - first ? after
            : near[first + place - 1].Time;
        for (var k = 0; k < lifted.Count; k++)
        {
            var (place, rest) = Math.DivRem((k + 1) * (end - first + 1), lifted.Count + 1);
            var wanted =
                rules.Offsets[lifted[k].Pattern]
                + (
                    even
                        ? before + (after - before) * (k + 1) / (lifted.Count + 1)
                        : Old(place) + (Old(place + 1) - Old(place)) * rest / (lifted.Count + 1)
                );
            if (draft.TryAddNear(lifted[k].Pattern, wanted, wanted - 4 * rules.Step, wanted + 4 * rules.Step) is null)
                return false;
        }
        return true;
    }

    private int Gap(int place) =>
        place >= 0 && place + 1 < near.Count ? near[place + 1].Time - near[place].Time : rules.MaxGap;

    /// <summary>
    /// Fills <see cref="near"/>, and returns the place of the pattern's train at that time, or of the first one after.
    /// </summary>
    private int Gather(int pattern, int clock, int gaps)
    {
        near.Clear();
        var place = 0;
        foreach (var member in rules.Families[pattern])
        {
            var times = draft.Times[member];
            var offset = rules.Offsets[member];
            for (
                var at = times.From(clock + offset - gaps * rules.MaxGap);
                at < times.Count && times[at] - offset <= clock + gaps * rules.MaxGap;
                at++
            )
            {
                var train = new Departure(member, times[at] - offset);
                var slot = near.Count;
                while (slot > 0 && near[slot - 1].Time > train.Time)
                    slot--;
                near.Insert(slot, train);
                if (train.Time < clock || (train.Time == clock && member < pattern))
                    place++;
            }
        }
        return place;
    }
}
