using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Builds whole days that keep every rule: from wished-for times, from today's timetable, or from the demand.
/// </summary>
internal sealed class DayBuilder(DayRules rules, FlowNetwork network, Draft draft)
{
    private const int DemandSlice = 300;
    private readonly Dictionary<(int Pattern, int Slice), (double Boarding, double Busiest)> demands = [];

    /// <summary>
    /// Lays each pattern's wished-for trains at the nearest free slots, and fills any gap that is too long. False if
    /// there is no room.
    /// </summary>
    public bool Lay(Func<int, IEnumerable<int>> wished, RandomStream random)
    {
        draft.Load(null);
        foreach (var pattern in random.Shuffled(Enumerable.Range(0, rules.Mains)))
        {
            var previous = (int?)null;
            foreach (var time in wished(pattern).Where(time => time >= rules.Earliest && time <= rules.Latest))
            {
                if (!Reach(pattern, ref previous, time))
                    return false;
                if (previous is null)
                {
                    previous = draft.TryAddNear(pattern, time, time - rules.MaxGap, rules.First);
                }
                else
                {
                    previous = draft.TryAddNear(
                        pattern,
                        time,
                        Math.Max(previous.Value + rules.MinGap, time - rules.MinGap),
                        Math.Min(previous.Value + rules.MaxGap, time + rules.MinGap)
                    ) ?? previous;
                }
                draft.Keep();
            }
            while (!(previous >= rules.Last))
            {
                if (!Fill(pattern, ref previous, rules.Last))
                    return false;
            }
        }
        for (var pattern = rules.Mains; pattern < rules.Patterns.Length; pattern++)
        {
            foreach (var time in wished(pattern))
                draft.TryAddNear(pattern, time, time - rules.MinGap, time + rules.MinGap);
            draft.Keep();
        }
        return true;
    }

    /// <summary>
    /// Each of today's trips becomes the planned pattern that shares most of its track, or is dropped if none shares
    /// half.
    /// </summary>
    public ILookup<int, int> Today(Trip[] trips)
    {
        var sections = Array.ConvertAll(rules.Patterns, pattern => pattern.Sections().ToHashSet());
        return (
            from trip in trips
            let own = trip.Calls.Zip(trip.Calls.Skip(1), (a, b) => new Section(a.Station, b.Station)).ToHashSet()
            let likeness = sections
                .Select(theirs => (double)own.Count(theirs.Contains) / own.Union(theirs).Count())
                .Index()
                .MaxBy(pattern => pattern.Item)
            let time = rules.Patterns[likeness.Index].DepartureOf(trip)
            where likeness.Item >= 0.5 && time is not null
            orderby time
            select (likeness.Index, Time: time.Value)
        ).ToLookup(trip => trip.Index, trip => trip.Time);
    }

    /// <summary>
    /// Headways by the square-root rule (Newell, 1971), shortened where trains would be too full. When they come
    /// thick enough, every other one is a short turn.
    /// </summary>
    /// <param name="secondsPerRunningSecond">Passenger seconds that a second of running is worth.</param>
    /// <param name="fullest">The load to aim for, as a share of capacity.</param>
    public ILookup<int, int> SquareRoot(double secondsPerRunningSecond, double fullest, RandomStream random)
    {
        var trains = new List<Departure>();
        var shortTurns = rules
            .Patterns.Take(rules.Mains)
            .Select(pattern => pattern.Line)
            .Distinct()
            .ToDictionary(line => line, _ => (Pick: random.Below(1000), Below: random.Fraction()));
        for (var pattern = 0; pattern < rules.Mains; pattern++)
        {
            var family = rules.Families[pattern];
            var back = rules.Opposite[pattern];
            var (pick, below) = shortTurns[rules.Patterns[pattern].Line];
            var shortTurn = family[pick % family.Length];
            var isShort = true;
            var worth = secondsPerRunningSecond * rules.Patterns[pattern].RunningTime();
            for (double time = rules.First, headway; time < rules.Last; time += headway)
            {
                // Trainsets come back, so a direction is served for the mean of its own demand and the other's.
                var ours = Demand(pattern, (int)time);
                var theirs = back < 0 ? Demand(pattern, (int)time) : Demand(back, (int)time);
                headway = Math.Min(
                    Math.Sqrt(4 * worth / (ours.Boarding + theirs.Boarding + 1e-9)),
                    fullest * network.Passengers.Capacity / (ours.Busiest + 1e-9)
                );
                headway = Math.Clamp(headway, rules.MinGap, rules.MaxGap);
                isShort = !isShort && shortTurn != pattern && headway < below * rules.MaxGap / 2;
                trains.Add(
                    isShort
                        ? new Departure(shortTurn, (int)time + rules.Offsets[shortTurn])
                        : new Departure(pattern, (int)time)
                );
            }
        }
        return trains.ToLookup(train => train.Pattern, train => train.Time);
    }

    /// <summary>
    /// Trains at one headway, each pattern with a phase of its own. On crowded track, this is what fits.
    /// </summary>
    public ILookup<int, int> Regular(int headway, RandomStream random)
    {
        int[] starts =
        [
            .. Departures
                .Until(Math.Max(rules.Earliest, rules.Ceiling(rules.First - headway + 1)), rules.Step, rules.First)
                .Times(),
        ];
        int[][] wishes =
        [
            .. Enumerable
                .Range(0, rules.Mains)
                .Select(_ =>
                    random.Below(starts.Length) is var first ? starts[first..].Concat(starts[..first]).ToArray() : []
                ),
        ];
        var phases = Phasing.Find(rules.Separation, headway, wishes)
            ?? Phasing.Find(rules.Separation, headway, [.. wishes.Select(_ => starts)])
            ?? [.. wishes.Select(own => own[0])];
        return phases
            .SelectMany(
                (first, pattern) =>
                    Departures.Until(first, headway, rules.Last + headway - 1).Times().Select(time => (pattern, time))
            )
            .ToLookup(train => train.pattern, train => train.time);
    }

    /// <summary>
    /// Passengers a second that fall to a pattern: boarding it, and on its busiest section. Main lines on the same
    /// track share alike.
    /// </summary>
    private (double Boarding, double Busiest) Demand(int pattern, int time) =>
        demands.TryGetValue((pattern, time / DemandSlice), out var known)
            ? known
            : demands[(pattern, time / DemandSlice)] = Measure(pattern, time / DemandSlice * DemandSlice);

    private (double Boarding, double Busiest) Measure(int pattern, int time)
    {
        const int Half = 600;
        double Share(Bundle bundle) =>
            bundle.MemberOf(pattern) < 0 ? 0 : 1.0 / bundle.Members.Count(member => member.Pattern < rules.Mains);
        int Clock(Bundle bundle) => time + bundle.Members[Math.Max(0, bundle.MemberOf(pattern))].Offset;

        var boarding = network.Boarders.Sum(origin =>
            Share(origin.Key) * (origin.Value.At(Clock(origin.Key) + Half) - origin.Value.At(Clock(origin.Key) - Half))
        );
        double busiest = 0;
        foreach (
            var stretch in network.Stretches.Where(stretch => Share(stretch.Trains) > 0 && stretch.Groups.Count > 0)
        )
        {
            var crowd = stretch
                .Groups.Select(group =>
                    group.Passengers.At(Clock(stretch.Trains) + Half)
                    - group.Passengers.At(Clock(stretch.Trains) - Half)
                )
                .Aggregate((a, b) => a + b);
            for (var lane = 0; lane < SectionCurves.Lanes; lane++)
                busiest = Math.Max(busiest, Share(stretch.Trains) * crowd[lane]);
        }
        return (boarding / (2 * Half), busiest / (2 * Half));
    }

    /// <summary>Adds trains until one at <paramref name="time"/> would be allowed.</summary>
    private bool Reach(int pattern, ref int? previous, int time)
    {
        while (previous is null ? time > rules.First : time - previous > rules.MaxGap)
        {
            if (!Fill(pattern, ref previous, time))
                return false;
        }
        return true;
    }

    /// <summary>
    /// Adds the first train of the day, or the next of those that cut the way to a time into even gaps.
    /// </summary>
    private bool Fill(int pattern, ref int? previous, int towards)
    {
        previous = previous is { } last
            ? draft.TryAddNear(
                pattern,
                last + (towards - last) / ((towards - last + rules.MaxGap - 1) / rules.MaxGap),
                last + rules.MinGap,
                last + rules.MaxGap
            )
            : draft.TryAddNear(pattern, rules.First, rules.First - 2 * rules.MaxGap, rules.First);
        draft.Keep();
        return previous is not null;
    }
}
