using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of the morning half of <see cref="SpanRule"/>: each section has a train by today's first, or soon
/// after.
/// </summary>
internal sealed class FirstTrains : IDraftConstraint
{
    private readonly DayRules rules;

    /// <summary>
    /// For each set of sections that the same patterns serve: one of these patterns must have left by its time.
    /// </summary>
    private readonly Departure[][] deadlines;

    public FirstTrains(DayRules rules, SpanToKeep span, Network network)
    {
        this.rules = rules;
        var byPatterns = new OrderedDictionary<string, Departure[]>();
        foreach (var today in span.FirstTrains)
        {
            var section = new Section(today.Origin, today.Target);
            var rides = PatternRide.Over(rules, section);
            if (rides.Length == 0)
            {
                throw PatternRide.NotServed(
                    span.Where,
                    $"standards.keep_span_s keeps today's first train from {network.Describe(section)}"
                );
            }
            var own = Array.ConvertAll(rides, ride => new Departure(
                ride.Pattern,
                today.Departure + span.Slack - ride.Leaves
            ));
            var key = PatternRide.KeyOf(rides);
            byPatterns[key] = [.. own.Zip(byPatterns.GetValueOrDefault(key, own), (a, b) => a.Time < b.Time ? a : b)];
        }
        deadlines = [.. byPatterns.Values];
    }

    public bool Survives(Draft draft)
    {
        foreach (var (pattern, time, added) in draft.Edits)
        {
            var times = draft.Times[pattern];
            var wasFirst = !added && (times.Count == 0 || times[0] > time);
            if (wasFirst)
                return AreAllMet(draft);
        }
        return true;
    }

    /// <summary>
    /// Of the patterns that could still be in time, the one that may leave latest, which has the shortest way to come.
    /// </summary>
    public IEnumerable<WantedTrain> Wanted(Draft draft)
    {
        foreach (var choices in deadlines.Where(choices => !IsMet(choices, draft)))
        {
            var (pattern, time) = choices.MaxBy(choice => (choice.Pattern < rules.Plannable, choice.Time));
            yield return new WantedTrain(pattern, new TimeRange(rules.Earliest, time), time);
        }
    }

    private static bool IsMet(Departure[] choices, Draft draft)
    {
        foreach (var (pattern, time) in choices)
        {
            if (draft.Times[pattern].Count > 0 && draft.Times[pattern][0] <= time)
                return true;
        }
        return false;
    }

    private bool AreAllMet(Draft draft)
    {
        foreach (var choices in deadlines)
        {
            if (!IsMet(choices, draft))
                return false;
        }
        return true;
    }
}
