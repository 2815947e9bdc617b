using RailGrid.Core;

namespace RailGrid.Planners.Routes;

/// <summary>
/// The headways that each line may have. All lie on the grid of the settings, carried on beyond their range where a
/// line's own limits ask, since lines can share track only at headways that suit each other.
/// </summary>
internal sealed class HeadwayGrid
{
    /// <summary>An own limit may be hours long, and every headway multiplies the search.</summary>
    private const int MostBeyondSettings = 20;

    /// <summary>
    /// In steps. With a step of a minute they give round headways, which are multiples of each other.
    /// </summary>
    private static readonly int[] Strides = [1, 2, 5, 10, 30, 60, 300, 600, 1800, 3600, 7200];
    private readonly LineLimits limits;
    private readonly PeriodStandards standards;
    private readonly TimeRange usual;
    private readonly int step;
    private readonly int period;

    public HeadwayGrid(Scenario scenario)
    {
        scenario.Settings.RequireOrder(RoutesSettings.MinHeadway, RoutesSettings.MaxHeadway);
        limits = scenario.Operating.LineLimits;
        standards = new PeriodStandards(scenario);
        usual = new TimeRange(scenario.Get(RoutesSettings.MinHeadway), scenario.Get(RoutesSettings.MaxHeadway));
        step = scenario.Get(RoutesSettings.Step);
        period = scenario.End - scenario.Start;
        Usual = Within(usual);
        if (Usual.Length == 0)
        {
            throw new InputException(
                scenario.Settings.Where(RoutesSettings.Step),
                $"{RoutesSettings.Step.Named} ({step}) is longer than every headway allowed",
                $"Lower it, or raise {RoutesSettings.MaxHeadway.Named}"
            );
        }
    }

    /// <summary>Of a line with no limits of its own. Rising.</summary>
    public int[] Usual { get; }

    public bool HasOwnLimits(string line) => limits.For(line) is { MinHeadway: not null } or { MaxHeadway: not null };

    /// <summary>The least and longest headway of a line of <c>lines.csv</c>.</summary>
    public TimeRange RangeOf(string line)
    {
        var own = limits.For(line);
        return new TimeRange(own.MinHeadway ?? usual.From, own.MaxHeadway ?? usual.To);
    }

    /// <summary>Rising, and never none.</summary>
    public int[] Of(string line)
    {
        var allowed = WithinLimits(line);
        var longest = Math.Max(allowed[0], standards.LongestHeadway(line) ?? int.MaxValue);
        return Array.FindAll(allowed, headway => headway <= longest);
    }

    /// <summary>Some of the grid's headways within a line's limits are not offered.</summary>
    public bool IsThinned(string line) => WithinLimits(line).Length < Within(RangeOf(line)).Length;

    private int[] WithinLimits(string line)
    {
        if (!HasOwnLimits(line))
            return Usual;
        var range = RangeOf(line);
        RefuseContradiction(line, range);
        var onGrid = Within(range);

        // Limits that lie between two steps, such as a line held to 450 s, leave only a headway off the grid.
        if (onGrid.Length == 0)
            return [range.To];

        // A headway longer than the period could leave a line that covers its sections with no train in it.
        var longest = Math.Max(onGrid[0], Math.Max(period, usual.To));
        return Thinned(Array.FindAll(onGrid, headway => headway <= longest));
    }

    /// <summary>A headway shorter than a step would have no offset on the grid.</summary>
    private int[] Within(TimeRange range)
    {
        var shortest = step + usual.From % step;
        return [.. Departures.Until(shortest, step, range.To).Times().Where(range.Contains)];
    }

    /// <summary>Keeps both ends, all that the settings allow, and the roundest of the others.</summary>
    private int[] Thinned(int[] headways)
    {
        var beyond = Array.FindAll(headways, headway => !usual.Contains(headway));
        IEnumerable<int> Every(int stride) => beyond.Where(headway => headway / step % stride == 0);
        var finest = Strides.First(stride => Every(stride).Count() <= MostBeyondSettings);
        var kept = headways.Where(usual.Contains).Union(Every(finest)).Union([headways[0], headways[^1]]);
        return [.. kept.Order()];
    }

    private void RefuseContradiction(string line, TimeRange range)
    {
        var own = limits.For(line);
        InputException Refusal(Phrase cause, Phrase fix) => new(own.Where, $"line '{line}' has {cause}", fix);

        if (range.IsEmpty && own.MaxHeadway is null)
        {
            throw Refusal(
                $"min_headway_s {range.From}, above {RoutesSettings.MaxHeadway.Named} ({range.To})",
                "Give the line a max_headway_s too, or raise the setting"
            );
        }
        if (range.IsEmpty)
        {
            throw Refusal(
                $"max_headway_s {range.To}, below {RoutesSettings.MinHeadway.Named} ({range.From})",
                "Give the line a min_headway_s too, or lower the setting"
            );
        }
        if (range.To < step)
        {
            throw Refusal(
                $"max_headway_s {range.To}, below {RoutesSettings.Step.Named} ({step})",
                "Raise it, or lower the step"
            );
        }
    }
}
