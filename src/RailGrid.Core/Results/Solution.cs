using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>A column of <c>front.csv</c> that is minimised, and how to say it to a person.</summary>
internal sealed record Objective(string Column, string Label)
{
    private const string ExpectedPrefix = "expected_";

    public static readonly Objective PassengerMinutes = new("passenger_min", "minutes lost");

    /// <summary>The same on disturbed days.</summary>
    public Objective Expected() => new(ExpectedPrefix + Column, $"expected {Label}");

    /// <summary>The one of the two that a scenario's plans are chosen by.</summary>
    public Objective AsPlannedIn(Scenario scenario) =>
        scenario.Get(ReliabilitySettings.PlanForDelays) ? Expected() : this;

    /// <summary>The column for disturbed days, given that for trains on time, and the other way round.</summary>
    public static string CounterpartOf(string column) =>
        column.StartsWith(ExpectedPrefix, StringComparison.Ordinal)
            ? column[ExpectedPrefix.Length..]
            : ExpectedPrefix + column;
}

/// <summary>What a planner hands back.</summary>
/// <param name="Plans">Sorted by the first objective.</param>
/// <param name="Recommended">An index into <paramref name="Plans"/>.</param>
/// <param name="Exact">The front is proved, not just the best found.</param>
/// <param name="Today">The same figures for today's timetable, if there is one.</param>
internal sealed record Solution(
    Network Network,
    Objective First,
    Objective Second,
    IReadOnlyList<Plan> Plans,
    int Recommended,
    bool Exact,
    Figures? Today
)
{
    /// <summary>The note of a search for delays that would otherwise be exact.</summary>
    public const string ListedByEstimate =
        "Every plan was tried or ruled out, but by an estimate of the wait to be expected at each change. "
        + "So the front is not proved for the sampled days.";

    public string Method { get; init; } = "";

    /// <summary>
    /// Its timetables have the columns <c>days</c> and <c>stops</c> even where every train runs daily and stops
    /// everywhere.
    /// </summary>
    public bool IsWeekly { get; init; }

    /// <summary>What <see cref="Exact"/> claims, in words.</summary>
    public string Proof { get; init; } = "proved to be the exact front";

    /// <summary>Figures of the search itself, for <c>result.json</c>.</summary>
    public JsonObject Details { get; init; } = [];

    /// <summary>On the search, and on the recommended plan.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What was assumed or left out, whichever plan is chosen.</summary>
    public IReadOnlyList<string> ForAnyPlan { get; init; } = [];

    /// <summary>What the recommended plan changes against today. The notes say it too.</summary>
    public JsonObject? Changes { get; init; }

    /// <summary>
    /// Passenger time with trains on time, if the recommended plan also has the figure to be expected.
    /// </summary>
    public Objective? OnPaper { get; init; }

    /// <summary>For a timetable of several days: the recommended plan against today on each.</summary>
    public JsonArray? ByDay { get; init; }

    /// <summary>Today's timetable with its loads and duties, if the planner has them.</summary>
    public Plan? TodaysPlan { get; init; }

    /// <summary>No plan is better than today's timetable. <see cref="Recommended"/> is then the nearest.</summary>
    public bool KeepsToday { get; init; }

    /// <summary>That plan is today's own timetable, so there is still one to recommend.</summary>
    public bool IsTodayAPlan { get; init; }

    /// <summary>By the id of each plan whose files are kept.</summary>
    public IReadOnlyList<(string Id, PlanInWords Words)> InWords { get; init; } = [];

    /// <summary>What costs are in; null if the scenario does not say.</summary>
    public string? Currency { get; init; }

    /// <summary>Those of the notes that a board must read too.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>For sums of money a year.</summary>
    public Year Year { get; init; } = Year.EveryDay;

    /// <summary>To a question that the user has asked. It leads the answer.</summary>
    public Description? Reply { get; init; }

    /// <summary>The duties of the recommended plan and of today, and what they do to the saving.</summary>
    public Description? Drivers { get; init; }

    /// <summary>Who gains and who loses by the recommended plan. The notes say it too.</summary>
    public JsonObject? Winners { get; init; }

    /// <summary>Of the recommended plan. Null without a timetable of today's, or if the run was stopped.</summary>
    public HowSure? HowSure { get; init; }

    /// <summary>Null if none is recommended.</summary>
    public string? RecommendedId => KeepsToday && !IsTodayAPlan ? null : PlanId(Recommended);

    public static string PlanId(int index) => $"p{index + 1:000}";

    /// <summary>A method's own note goes before those on the plans.</summary>
    public Solution WithFirstNote(string? note) => note is null ? this : this with { Notes = [note, .. Notes] };

    /// <summary>The outcome in plain words, with what a board asks first.</summary>
    public string[] Answer() => [.. Reply?.Sentences ?? [], .. ForABoard(), Outcome(), .. Drivers?.Sentences ?? []];

    /// <summary>What any one plan gains against today.</summary>
    public string[] SummaryOf(int plan) =>
        [.. HeadlineOf(plan)?.Sentences($"Plan {PlanId(plan)}") ?? [], $"{PlanId(plan)}: {Gains(plan)}"];

    /// <summary>For <c>result.json</c>. Null where today is to be kept, or the planner prices no service.</summary>
    /// <param name="ofScenario">The caveats that hold for any plan of it.</param>
    public JsonObject? Board(IEnumerable<string> ofScenario) =>
        Headline() is not { } headline
            ? null
            : new JsonObject
            {
                ["summary"] = ForABoard().ToJson(),
                ["caveats"] = Caveats.Concat(ofScenario).ToJson(),
                ["days_per_year"] = Year.Days,
                ["figures"] = headline.Table(),
                ["how_sure"] = HowSure?.ToSheet().ToJson(),
            };

    private Headline? Headline() => KeepsToday ? null : HeadlineOf(Recommended);

    private Headline? HeadlineOf(int plan) =>
        Plans[plan].Figures is var figures && figures.ContainsKey(Core.Headline.RunningCost)
            ? new Headline(figures.Known, column => Today?.Known(column), Year, Currency)
            : null;

    private IEnumerable<string> ForABoard() =>
        Headline() is { } headline
            ?
            [
                .. headline.Sentences($"Plan {PlanId(Recommended)}"),
                .. HowSure is null ? [] : new[] { HowSure.Sentence() },
            ]
            : [];

    private string Outcome()
    {
        var count = Plans.Count == 1 ? "1 plan" : $"{Plans.Count} plans";
        var standing = Exact ? Proof : "the best found, not proved";
        var advice = (KeepsToday, IsTodayAPlan) switch
        {
            (true, true) => "No plan beats today, so keep today's timetable. It is",
            (true, false) => "No plan beats today, so none is recommended: keep today's timetable. The nearest is",
            _ => "The recommended plan is",
        };
        return $"{count}, {standing}. {advice} {PlanId(Recommended)}: {Gains(Recommended)}";
    }

    private string Gains(int plan)
    {
        if (OnPaper is null)
            return $"{Against(First, plan)} and {Against(Second, plan)}.";
        var expected = $"{Against(OnPaper.Expected(), plan)} and {Against(First, plan)}";
        return $"{expected}. With every train on time: {Against(OnPaper, plan)}.";
    }

    private string Against(Objective objective, int plan)
    {
        var value = Plans[plan].Figures.Number(objective.Column);
        var digits = value < 1000 ? $"{value:0.##}" : $"{Math.Round(value, MidpointRounding.AwayFromZero):N0}";
        var figure = $"{objective.Label} {digits}{(objective.Column == "cost" ? $" {Currency}" : "")}".TrimEnd();
        if (Today?.Number(objective.Column) is not ({ } today and > 0))
            return figure;
        if (value == today)
            return $"{figure} (as today)";
        var percent = Math.Abs(value / today - 1) * 100;
        return $"{figure} ({percent:0.0}% {(value < today ? "below" : "above")} today)";
    }
}
