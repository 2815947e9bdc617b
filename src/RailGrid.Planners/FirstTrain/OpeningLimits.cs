using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The first departures and headways that each pattern may have: by the settings, or by its line's own limits.
/// </summary>
internal sealed class OpeningLimits
{
    private const int MostValues = 10_000;

    /// <summary>
    /// An own limit may be hours long, and a headway far from today's costs more change than a plan is worth. So beyond
    /// the settings' range only this many steps either side of today's are offered.
    /// </summary>
    private const int StepsAroundToday = 15;
    private readonly Settings settings;
    private readonly LineLimits limits;
    private readonly Opening[] openings;
    private readonly int step;
    private readonly TimeRange usualHeadways;
    private readonly bool holdsDepartures;
    private readonly bool holdsHeadways;
    private readonly bool windowsAreStated;

    public OpeningLimits(Scenario scenario, Opening[] openings)
    {
        this.openings = openings;
        settings = scenario.Settings;
        limits = scenario.Operating.LineLimits;
        step = settings.Get(FirstTrainSettings.Step);
        usualHeadways = UsualHeadways();
        holdsDepartures = settings.Get(FirstTrainSettings.Fixed) == "departures";
        holdsHeadways = settings.Get(FirstTrainSettings.Fixed) == "headways";
        windowsAreStated = scenario.Tables.ContainsKey(PlannerTables.FirstTrains.File);
    }

    /// <summary>Whether some line has headways of its own.</summary>
    public bool HeadwaysDiffer => openings.Select(Own).Any(HasHeadways);

    /// <summary>What is left of its line's row, once the limits that give way are taken out.</summary>
    public LineService Own(Opening opening)
    {
        var row = RowOf(opening);
        return new LineService(
            opening.Pattern,
            holdsHeadways ? 0 : row.MinHeadway ?? 0,
            holdsHeadways ? null : row.MaxHeadway,
            IsOutOfReach(opening) ? null : OwnFirstDeparture(opening),
            Last: null
        )
        {
            Where = row.Where,
        };
    }

    public TimeRange WindowOf(Opening opening) =>
        new(opening.Earliest, Math.Min(opening.Latest, Own(opening).First ?? opening.Latest));

    /// <summary>Rising.</summary>
    public int[] FirstDepartures(Opening opening) =>
        holdsDepartures ? [opening.Departure] : Grid(WindowOf(opening), opening.Departure);

    /// <summary>Rising.</summary>
    public int[] Headways(Opening opening)
    {
        if (holdsHeadways || opening.StartsMidLine)
            return [opening.Headway];
        if (!HasHeadways(Own(opening)))
            return Grid(usualHeadways, opening.Headway);

        // On the settings' grid, so that lines that share track have headways in common.
        var range = OwnHeadways(opening);
        var nearestToToday = Math.Clamp(opening.Headway, range.From, range.To);
        var around = Enumerable
            .Range((nearestToToday - usualHeadways.From) / step - StepsAroundToday, 2 * StepsAroundToday + 1)
            .Select(steps => usualHeadways.From + steps * step);
        var offered = Grid(usualHeadways, nearestToToday).Union(around).Union([nearestToToday]);
        return [.. offered.Where(range.Contains).Order()];
    }

    public IEnumerable<string> Notes()
    {
        string[] LinesWhere(Func<Opening, bool> holds) =>
            [.. openings.Where(holds).Select(opening => opening.Pattern.Line).Distinct()];

        var limited = LinesWhere(opening => HasHeadways(Own(opening)) || Own(opening).First is not null);
        if (limited.Length > 0)
            yield return LineLimits.NoteOn(limited);
        var late = LinesWhere(IsOutOfReach);
        if (late.Length > 0)
        {
            yield return $"A line's own first departure is not kept for {Names.Some(late)}, "
                + $"since it is earlier than {FirstTrainSettings.Window.InWords} lets the first train leave.";
        }
    }

    private static bool HasHeadways(LineService own) => own.MinHeadway > 0 || own.MaxHeadway is not null;

    private LineLimit RowOf(Opening opening) => limits.For(opening.Pattern.Line);

    private int? OwnFirstDeparture(Opening opening) =>
        windowsAreStated || holdsDepartures || opening.StartsMidLine ? null : RowOf(opening).FirstDeparture;

    private bool IsOutOfReach(Opening opening) => OwnFirstDeparture(opening) < opening.Earliest;

    /// <summary>The default maximum gives way to today's headways; one that the user set does not.</summary>
    private TimeRange UsualHeadways()
    {
        var least = settings.Get(FirstTrainSettings.MinHeadway);
        var most = settings.Get(FirstTrainSettings.MaxHeadway);
        if (settings.Has(FirstTrainSettings.MaxHeadway))
        {
            settings.RequireOrder(FirstTrainSettings.MinHeadway, FirstTrainSettings.MaxHeadway);
            return new TimeRange(least, most);
        }
        var longestToday = openings.Max(opening => opening.Headway);
        return new TimeRange(least, Math.Max(Math.Max(least, most), longestToday));
    }

    private TimeRange OwnHeadways(Opening opening)
    {
        var row = RowOf(opening);
        var range = new TimeRange(row.MinHeadway ?? usualHeadways.From, row.MaxHeadway ?? usualHeadways.To);
        if (!range.IsEmpty)
            return range;
        var line = opening.Pattern.Line;
        if (row.MaxHeadway is null)
        {
            throw new InputException(
                row.Where,
                $"line '{line}' has min_headway_s {range.From}, "
                    + $"above {FirstTrainSettings.MaxHeadway.Named} ({range.To})",
                "Give the line a max_headway_s too, or raise the setting"
            );
        }
        throw new InputException(
            row.Where,
            $"line '{line}' has max_headway_s {range.To}, below {FirstTrainSettings.MinHeadway.Named} ({range.From})",
            "Give the line a min_headway_s too, or lower the setting"
        );
    }

    /// <summary>Whole steps from the start of a range, and today's value if it lies within.</summary>
    private int[] Grid(TimeRange range, int today)
    {
        if ((range.To - range.From) / step >= MostValues)
        {
            throw new InputException(
                settings.Where(FirstTrainSettings.Step),
                $"a window or a range of headways has more than {MostValues:N0} steps",
                $"Raise {FirstTrainSettings.Step.Named}"
            );
        }
        var values = new SortedSet<int>(Departures.Until(range.From, step, range.To).Times());
        if (range.Contains(today))
            values.Add(today);
        return [.. values];
    }
}
