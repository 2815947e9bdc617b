using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Has units review today's timetable, so that the coordinator need not judge it.</summary>
internal sealed class TodaysReviewer(DayProblem problem)
{
    private readonly Sampling sampling = new(problem, day: null);
    private TodaysReview? unsampled;

    /// <summary>Null without a timetable of today's, and until the units have been accepted.</summary>
    public TodaysReview? Review => unsampled is null ? null : unsampled with { Expected = sampling.Expected };

    public Fitness? Objectives => Review?.Objectives();

    public IEnumerable<Unit> Units() =>
        problem.HasToday ? sampling.Units().Prepend(problem.ReviewToday.Unit(true, review => unsampled = review)) : [];
}
