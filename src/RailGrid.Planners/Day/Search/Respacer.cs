using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Changes a family's trains at one time, and spreads those around it over the room that they had. The trains just
/// outside stay where they are. At either end of a service, so does the end.
/// </summary>
internal sealed class Respacer(DayRules rules, Draft draft)
{
    /// <summary>In place of a pattern: no train.</summary>
    public const int None = -1;

    /// <summary>A train that finds no free slot within this many steps of its place fails the move.</summary>
    private const int Leeway = 4;

    /// <summary>The family's trains near the change, on their head's clock and in its order.</summary>
    private readonly List<Departure> near = [];

    /// <summary>The patterns of the trains to be laid, in order.</summary>
    private readonly List<int> lifted = [];

    /// <summary>Of the family being changed.</summary>
    private int pace;

    /// <summary>Those within <paramref name="width"/> places end up as thick at each end as they were.</summary>
    public bool Exchange(int pattern, int time, int leaving, int coming, int width) =>
        Respace(pattern, time, leaving, coming, width, evenly: false);

    public bool EvenOut(int pattern, int time, int width) => Respace(pattern, time, None, None, width, evenly: true);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Respace(int pattern, int time, int leaving, int coming, int width, bool evenly)
    {
        pace = rules.Paces[pattern];
        var clock = time - rules.Offsets[pattern];
        var at = Gather(pattern, clock, width + 2);
        var isTrainAtCentre = leaving != None || evenly;
        var first = Math.Max(at - width, 0);
        var end = Math.Min(at + width + (isTrainAtCentre ? 1 : 0), near.Count);
        var before = TimeBefore(first, end, clock);
        var after = TimeAfter(first, end, clock);

        lifted.Clear();
        for (var place = first; place <= end; place++)
        {
            if (place == at && coming != None)
                lifted.Add(coming);
            if (place == end)
                break;
            var train = near[place];
            draft.Remove(train.Pattern, train.Time + rules.Offsets[train.Pattern]);
            if (place != at || leaving == None)
                lifted.Add(train.Pattern);
        }

        var oldGaps = end - first + 1;
        var newGaps = lifted.Count + 1;
        int OldTime(int place) =>
            place == 0 ? before
            : place >= oldGaps ? after
            : near[first + place - 1].Time;
        int Stretched(int place)
        {
            var (oldPlace, rest) = Math.DivRem(place * oldGaps, newGaps);
            return OldTime(oldPlace) + (OldTime(oldPlace + 1) - OldTime(oldPlace)) * rest / newGaps;
        }

        for (var place = 1; place < newGaps; place++)
        {
            var member = lifted[place - 1];
            var wanted =
                rules.Offsets[member] + (evenly ? before + (after - before) * place / newGaps : Stretched(place));
            if (draft.TryAddNear(member, wanted, wanted - Leeway * rules.Step, wanted + Leeway * rules.Step) is null)
                return false;
        }
        return true;
    }

    /// <summary>The train before some places, or where one would be.</summary>
    private int TimeBefore(int first, int end, int clock)
    {
        if (first > 0)
            return near[first - 1].Time;
        return end > first ? near[first].Time - GapAfter(first) : clock - pace;
    }

    private int TimeAfter(int first, int end, int clock)
    {
        if (end < near.Count)
            return near[end].Time;
        return end > first ? near[end - 1].Time + GapAfter(end - 2) : clock + pace;
    }

    private int GapAfter(int place) =>
        place >= 0 && place + 1 < near.Count ? near[place + 1].Time - near[place].Time : pace;

    /// <summary>
    /// Fills <see cref="near"/>, and returns the place of the pattern's train at that time, or of the first one after.
    /// </summary>
    private int Gather(int pattern, int clock, int gaps)
    {
        near.Clear();
        var reach = gaps * pace;
        var place = 0;
        foreach (var member in rules.Families[pattern])
        {
            var times = draft.Times[member];
            var offset = rules.Offsets[member];
            for (
                var at = times.From(clock + offset - reach);
                at < times.Count && times[at] - offset <= clock + reach;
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
