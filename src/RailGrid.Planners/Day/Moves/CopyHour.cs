using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Gives a few minutes or a whole hour of a line the trains of the hour before or after, mostly with their ways back.
/// That moves the edge of a band, and makes bands of a day that has none.
/// </summary>
internal sealed class CopyHour(Editor editor) : IMove
{
    private const double WayBackChance = 0.5;

    /// <summary>That it is of all lines on the same track, which keeps their order there.</summary>
    private const double CorridorChance = 0.3;

    private readonly List<Train> models = [];
    private readonly List<Train> replaced = [];

    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        if (course.IsEmpty)
            return false;

        // The product of fractions makes most spans short.
        var length = (int)(Clock.Hour * Math.Min(1, 1.5 * random.Fraction() * random.Fraction()));
        var from = train.Departure - random.Below(length + 1);
        var span = new TimeRange(from - course.LongGap / 4, from + length + course.LongGap / 4);
        span = span with { To = Math.Min(span.To, span.From + Clock.Hour - 1) };
        var later = random.Sign() * Clock.Hour;
        if (random.Chance(CorridorChance))
        {
            var corridors = editor.Rules.Corridors;
            var corridor = corridors.Of(course.Id);
            return Copy(other => corridors.Of(other.Id) == corridor, span, later);
        }

        var way = LineWay.Of(course.Pattern);
        var back = way with { Direction = 1 - way.Direction };
        var turn = random.Sign() * (course.Pattern.Duration() + course.Fleet.Turnaround);
        return Copy(other => LineWay.Of(other.Pattern) == way, span, later)
            && (
                !random.Chance(WayBackChance)
                || Copy(other => LineWay.Of(other.Pattern) == back, span.Shifted(turn), later)
            );
    }

    private bool Copy(Func<Course, bool> isCopied, TimeRange span, int later)
    {
        models.Clear();
        replaced.Clear();
        foreach (var train in editor.Draft.Movable)
        {
            var list =
                span.Contains(train.Departure) ? replaced
                : span.Contains(train.Departure + later) ? models
                : null;
            if (list is not null && train is { IsMovable: true, Course.IsEmpty: false } && isCopied(train.Course))
                list.Add(train);
        }

        foreach (var model in models)
        {
            var old = Take(model.Course, model.Departure + later);
            var isThereAlready = old is not null && IsCopy(old, model, later);
            if (!isThereAlready && !editor.Copy(model, later, old))
                return false;
        }
        replaced.ForEach(editor.Withdraw);
        return editor.Commit();
    }

    private static bool IsCopy(Train train, Train model, int later)
    {
        foreach (var call in train.Course.StopCalls.AsSpan(..^1))
        {
            if (train[Moment.Departure(call)] != model[Moment.Departure(call)] + later)
                return false;
        }
        return true;
    }

    /// <summary>The nearest of those to be replaced, if any is of the same course.</summary>
    private Train? Take(Course course, int departure)
    {
        var nearest = replaced
            .Where(train => train.Course == course)
            .MinBy(train => Math.Abs(train.Departure - departure));
        if (nearest is not null)
            replaced.Remove(nearest);
        return nearest;
    }
}
