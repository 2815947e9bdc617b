using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// Makes the terms of each line in one direction: its evenness, its limits, and how often its headway changes. A
/// through train counts for each of its lines.
/// </summary>
/// <param name="boardOf">Makes a board for some courses, each by one of its times.</param>
internal sealed class LineTerms(
    DayRules rules,
    Leniency leniency,
    Lanes lanes,
    TrainPool trains,
    Func<IEnumerable<(Course, Moment)>, Board> boardOf,
    Action<Term> add
)
{
    /// <param name="plan">By which each line's headways are measured at its busiest station.</param>
    public void Add(IEnumerable<Course> courses, List<TrainGene> plan)
    {
        var scenario = rules.Scenario;
        var counts = plan.Select(train => train.Course).Concat(rules.Given.Fixed.Select(train => train.Course.Id));
        var trainsOn = counts.CountBy(course => course).ToDictionary();
        var legs = courses
            .SelectMany(
                course => course.Legs,
                (course, leg) => new Service(course, leg.Pattern, [.. course.StopCallsOf(leg)])
            )
            .ToList();
        foreach (var line in legs.GroupBy(leg => LineWay.Of(leg.Pattern)))
        {
            var leaving = line.SelectMany(leg => leg.Stops.SkipLast(1), (leg, call) => new CourseCall(leg.Course, call))
                .ToLookup(own => own.Course.Stations[own.Call]);
            int Trains(IEnumerable<CourseCall> calls) => calls.Sum(own => trainsOn.GetValueOrDefault(own.Course.Id));
            var station = Roughness.Busiest(
                scenario.Network,
                leaving.Select(own => KeyValuePair.Create(own.Key, Trains(own)))
            );
            var board = boardOf(leaving[station].Select(own => (own.Course, Moment.Departure(own.Call))));
            lanes.AddLine(board);
            if (scenario.Get(DaySettings.MaxRoughness) is { } most)
                add(new Evenness(board, most));
            if (line.First().Course.Id < rules.Limits.Length)
                AddLimits(line.First().Course, line, board);
        }

        if (scenario.Get(DaySettings.MaxHeadwayChanges) is not { } changes)
            return;

        // The parts of a line are held to it too, or they would be a way round it.
        foreach (var alike in legs.GroupBy(leg => string.Join(' ', leg.Pattern.Stations())))
        {
            var board = boardOf(alike.Select(AtOrigin));
            lanes.AddLine(board);
            add(new HeadwayChanges(board, changes) { Weight = leniency.Regularity });
        }
    }

    private static (Course, Moment) AtOrigin(Service leg) => (leg.Course, Moment.Departure(leg.Stops[0]));

    /// <param name="all">The board of its whole trips and its parts together, which keep its least headway too unless
    /// they run coupled.</param>
    private void AddLimits(Course whole, IEnumerable<Service> legs, Board all)
    {
        var limits = rules.Limits[whole.Id];
        var stops = whole.Pattern.Stations();
        var board = boardOf(
            legs.Where(leg => leg.Stops.Select(call => leg.Course.Stations[call]).SequenceEqual(stops)).Select(AtOrigin)
        );
        add(new LineHeadways(board, limits, rules.Latest - rules.Earliest, trains));
        if (
            all.Members.Count > board.Members.Count
            && !all.Members.Exists(member => member.Course.IsCarriedOn(member.Moment.Call))
        )
        {
            add(new LineHeadways(all, PatternLimits.AtLeast(limits.MinGap), 0, trains));
        }
    }

    /// <summary>One leg of a course, with the calls at which it stops.</summary>
    private sealed record Service(Course Course, Pattern Pattern, int[] Stops);
}
