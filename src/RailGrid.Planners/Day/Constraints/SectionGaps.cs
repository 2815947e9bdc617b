using System.Runtime.CompilerServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="GapRule"/>. Sections that the same trains cross at the same intervals are tested as one.
/// </summary>
internal sealed class SectionGaps : IDraftConstraint
{
    private readonly DayRules rules;
    private readonly SectionGroup[] groups;

    /// <summary>
    /// By pattern: the groups that it runs over, each with what takes its departures to the group's clock.
    /// </summary>
    private readonly (SectionGroup Group, int Offset)[][] groupsOf;

    /// <summary>
    /// By pattern: its own trains against all the limits on its way. If they pass alone, no other train need be looked
    /// at.
    /// </summary>
    private readonly SectionGroup[] alone;

    public SectionGaps(DayRules rules, IEnumerable<GapLimit> limits, Network network)
    {
        this.rules = rules;
        var sections = new List<(BundleMember[] Members, IEnumerable<GapLimit> Limits)>();
        foreach (var section in limits.GroupBy(limit => limit.Section))
        {
            var rides = PatternRide.Over(rules, section.Key);
            if (rides.Length == 0)
            {
                if (section.FirstOrDefault(limit => limit.Open.Seconds > limit.MaxGap) is { } unmet)
                {
                    throw PatternRide.NotServed(
                        unmet.Standard.Where,
                        $"max_gap_s asks for trains from {network.Describe(section.Key)}"
                    );
                }
                continue;
            }
            var members = Array.ConvertAll(rides, ride => new BundleMember(
                ride.Pattern,
                ride.Leaves - rides[0].Leaves
            ));
            sections.Add((members, section.Select(limit => Earlier(limit, rides[0].Leaves))));
        }

        var alike = sections.GroupBy(section => string.Join(' ', section.Members));
        groups =
        [
            .. alike.Select(own => new SectionGroup(
                own.First().Members,
                Widest(own.SelectMany(section => section.Limits))
            )),
        ];
        var uses = groups
            .SelectMany(group => group.Members, (group, member) => (group, member))
            .ToLookup(use => use.member.Pattern, use => (use.group, use.member.Offset));
        groupsOf = [.. rules.Patterns.Select((_, pattern) => uses[pattern].ToArray())];
        alone = [.. rules.Patterns.Select((_, pattern) => Alone(pattern))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Survives(Draft draft)
    {
        foreach (var (pattern, time, added) in draft.Edits)
        {
            // Between two trains of its own, one more only shortens gaps, and one fewer makes none longer than theirs.
            var times = draft.Times[pattern];
            var isBetween = times.Count > 0 && times[0] < time && time < times[times.Count - 1];
            if (isBetween && (added || alone[pattern].HoldsAround(time, draft)))
                continue;
            foreach (var (group, offset) in groupsOf[pattern])
            {
                if (!group.HoldsAround(time + offset, draft))
                    return false;
            }
        }
        return true;
    }

    public IEnumerable<WantedTrain> Wanted(Draft draft)
    {
        var times = new TimeList();
        foreach (var (members, limits) in groups)
        {
            times.Clear();
            foreach (var (pattern, offset) in members)
                times.Merge(draft.Times[pattern].Items, shift: offset);
            foreach (var limit in limits)
            {
                var gap = limit.LongestGap(times.Items);
                if (gap.Seconds <= limit.MaxGap)
                    continue;

                // The standard's own line, if it runs here. The train goes where the gap meets the standard's hours.
                var (pattern, offset) = members.MinBy(member =>
                    (member.Pattern >= rules.Plannable, rules.Patterns[member.Pattern].Line != limit.Standard.Line)
                );
                var reach = Math.Min(limit.MaxGap, gap.Seconds / 2);
                var best = gap.From >= limit.Standard.Start ? gap.From + reach : gap.To - reach;
                yield return new WantedTrain(pattern, gap.Shifted(-offset), best - offset);
            }
        }
    }

    private static GapLimit Earlier(GapLimit limit, int seconds)
    {
        var standard = limit.Standard with
        {
            Start = limit.Standard.Start - seconds,
            End = limit.Standard.End - seconds,
        };
        return limit with { Standard = standard, Open = limit.Open.Shifted(-seconds) };
    }

    /// <summary>One limit a standard, over all the hours that it has on any of the sections.</summary>
    private static GapLimit[] Widest(IEnumerable<GapLimit> limits)
    {
        static GapLimit Join(GapLimit a, GapLimit b)
        {
            var standard = a.Standard with
            {
                Start = Math.Min(a.Standard.Start, b.Standard.Start),
                End = Math.Max(a.Standard.End, b.Standard.End),
            };
            var open =
                a.Open.IsEmpty ? b.Open
                : b.Open.IsEmpty ? a.Open
                : a.Open.Union(b.Open);
            return a with { Standard = standard, Open = open };
        }

        return
        [
            .. limits
                .GroupBy(limit => limit.Standard.Where)
                .Select(own => own.Aggregate(Join))
                .OrderBy(limit => limit.MaxGap),
        ];
    }

    private SectionGroup Alone(int pattern)
    {
        var limits = groupsOf[pattern].SelectMany(use => use.Group.Limits.Select(limit => Earlier(limit, use.Offset)));
        return new SectionGroup([new BundleMember(pattern, 0)], Widest(limits));
    }

    /// <param name="Limits">On the members' common clock, the strictest first.</param>
    private sealed record SectionGroup(BundleMember[] Members, GapLimit[] Limits)
    {
        /// <summary>Tests the gap in which a time lies, or the two beside a train at that time.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool HoldsAround(int time, Draft draft)
        {
            int? before = null;
            int? after = null;
            var hasTrain = false;
            foreach (var (pattern, offset) in Members)
            {
                var times = draft.Times[pattern];
                var at = times.From(time - offset);
                if (at > 0 && !(times[at - 1] + offset <= before))
                    before = times[at - 1] + offset;
                if (at < times.Count && times[at] + offset == time)
                {
                    hasTrain = true;
                    at++;
                }
                if (at < times.Count && !(times[at] + offset >= after))
                    after = times[at] + offset;
            }
            return hasTrain ? Allows(before, time) && Allows(time, after) : Allows(before, after);
        }

        private bool Allows(int? previous, int? next)
        {
            foreach (var limit in Limits)
            {
                if (next - previous <= limit.MaxGap)
                    return true;
                if (limit.Counted(previous, next).Seconds > limit.MaxGap)
                    return false;
            }
            return true;
        }
    }
}
