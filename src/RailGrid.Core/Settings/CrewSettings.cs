using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>The <c>[crews]</c> table. A rule whose key is absent is off.</summary>
internal static class CrewSettings
{
    /// <summary>Between the places of one base, in the list that <c>[crews.bases]</c> is read into.</summary>
    public const char BetweenPlaces = '|';

    public static readonly Setting<string?> Plan = Setting
        .Text("crews.plan")
        .Means(
            "Timetable to staff",
            "A timetable, plan or result. A scenario's own pieces of work come before it.",
            unset: "today's"
        );

    public static readonly Setting<string[]?> ReliefPlaces = Setting
        .Texts("crews.relief_places")
        .Means("Relief places", "Where a driver may leave one trainset for another.", unset: "the end of any trip");

    public static readonly Setting<double> UsualPiece = Setting
        .Number("crews.usual_piece_min", 60, most: LongestMinutes)
        .Means("Usual piece", "Short runs of a trainset are joined into pieces of up to this long. With 0 none are.");

    public static readonly Setting<double?> ChangeTrains = Minutes(
        "change_trains_min",
        "Time to change trains",
        "The least gap between two trainsets."
    );

    public static readonly Setting<double?> LongestGap = Minutes(
        "longest_gap_min",
        "Longest gap",
        "Between two pieces of a duty, unless it is split there."
    );

    public static readonly Setting<double?> LongestDuty = Minutes(
        "longest_duty_min",
        "Longest duty",
        "Paid time, from signing on to signing off."
    );

    public static readonly Setting<int?> EarlyBefore = Setting
        .Time("crews.early_before")
        .Means("A duty is early before", "By when it signs on.", unset: "none is");

    public static readonly Setting<int?> LateAfter = Setting
        .Time("crews.late_after")
        .Means("A duty is late after", "By when it signs on.", unset: "none is");

    public static readonly Setting<double?> LongestEarlyOrLate = Minutes(
        "longest_early_or_late_duty_min",
        "Longest early or late duty",
        "In place of the longest duty."
    );

    public static readonly Setting<int?> FewestPieces = Setting
        .OptionalWhole("crews.fewest_pieces", most: 100)
        .Means("Fewest pieces", "In a duty.", unit: "pieces", unset: "no rule");

    public static readonly Setting<double?> MostDriving = Minutes(
        "most_driving_min",
        "Most driving",
        "All of a duty's spells together."
    );

    public static readonly Setting<double?> LongestSpell = Minutes(
        "longest_spell_min",
        "Longest spell",
        "Driving without a break, with the short gaps in it."
    );

    public static readonly Setting<string[]?> BreakPlaces = Setting
        .Texts("crews.break_places")
        .Means("Break places", "Where a rest counts as a break.", unset: "anywhere");

    public static readonly Setting<double?> ShortestBreak = Minutes(
        "shortest_break_min",
        "Shortest break",
        "A rest this long ends a spell, and a shorter one counts as driving."
    );

    public static readonly Setting<double?> MealBreak = Minutes(
        "meal_break_min",
        "Meal break",
        "One of a duty's breaks lasts at least this long."
    );

    public static readonly Setting<double?> MealAfter = Minutes(
        "meal_after_min",
        "No meal within",
        "A duty that is over within this long needs no meal break."
    );

    public static readonly Setting<double?> MostBreaks = Minutes(
        "most_breaks_min",
        "Most time in breaks",
        "All of a duty's breaks together, but for a split."
    );

    public static readonly Setting<string[]?> Bases = Setting
        .Texts("crews.bases")
        .Means("Bases", "A duty signs on and off at places of one, as in North: NOR|MIL.", unset: "none");

    public static readonly Setting<bool> EndWhereBegun = Setting
        .Flag("crews.end_where_begun", false)
        .Means("End where begun", "Without bases: a duty signs off where it signed on.");

    public static readonly Setting<bool> BreakAtOwnBase = Setting
        .Flag("crews.break_at_own_base", false)
        .Means("Break at own base", "A duty has a break at a place of its base.");

    public static readonly Setting<double?> SignOn = Minutes(
        "sign_on_min",
        "Time to sign on",
        "Paid, before a duty's first piece."
    );

    public static readonly Setting<double?> SignOff = Minutes(
        "sign_off_min",
        "Time to sign off",
        "Paid, after its last."
    );

    public static readonly Setting<bool> RideAsPassenger = Setting
        .Flag("crews.ride_as_passenger", false)
        .Means("Ride as a passenger", "A driver may travel to another relief place, and to and from their base.");

    public static readonly Setting<double> RideAllowance = Setting
        .Number("crews.ride_allowance_min", 10, most: LongestMinutes)
        .Means("Allowance for a ride", "Added to the quickest running time, to wait for a train or a taxi.");

    public static readonly Setting<double?> SplitBreak = Minutes(
        "split_break_min",
        "Break of a split duty",
        "A rest this long is unpaid. A duty may have one."
    );

    public static readonly Setting<double?> LongestSplit = Minutes(
        "longest_split_duty_min",
        "Longest split duty",
        "From signing on to signing off, with its unpaid break."
    );

    public static readonly Setting<double> PerDuty = Setting
        .Number("crews.per_duty", 100)
        .Means("Price of a duty", "What a driver's day costs, whatever its length.", unit: "currency");

    public static readonly Setting<double> PerPaidMinute = Setting
        .Number("crews.per_paid_minute", 0.5)
        .Means("Price of a paid minute", "What each minute of a duty costs besides.", unit: "currency");

    /// <summary>Those that limit or allow something.</summary>
    public static readonly Setting[] Rules =
    [
        ReliefPlaces,
        ChangeTrains,
        LongestGap,
        LongestDuty,
        EarlyBefore,
        LateAfter,
        LongestEarlyOrLate,
        FewestPieces,
        MostDriving,
        LongestSpell,
        BreakPlaces,
        ShortestBreak,
        MealBreak,
        MealAfter,
        MostBreaks,
        Bases,
        EndWhereBegun,
        BreakAtOwnBase,
        SignOn,
        SignOff,
        RideAsPassenger,
        RideAllowance,
        SplitBreak,
        LongestSplit,
    ];

    public static readonly Setting[] Prices = [PerDuty, PerPaidMinute];

    /// <summary>For any timetable.</summary>
    public static readonly Setting[] OfStaffing = [UsualPiece, .. Rules, .. Prices];

    public static readonly Setting[] All = [Plan, .. OfStaffing];

    private const int LongestMinutes = Clock.Latest / Clock.Minute;

    /// <summary>Of the order of European agreements, and such that any short piece can be a duty by itself.</summary>
    private static readonly (Setting Setting, JsonNode Value)[] Common =
    [
        (ChangeTrains, 5),
        (LongestGap, 75),
        (LongestDuty, 510),
        (MostDriving, 420),
        (LongestSpell, 240),
        (ShortestBreak, 20),
        (MealBreak, 30),
        (MealAfter, 330),
        (SignOn, 15),
        (SignOff, 10),
        (EndWhereBegun, true),
        (RideAsPassenger, true),
    ];

    /// <summary>Whether a scenario says anything of its drivers, so that a day's plan should too.</summary>
    public static bool AreGiven(Settings settings) => Rules.Concat(Prices).Any(settings.Has);

    public static bool AreAssumed(Settings settings) => !Rules.Any(settings.Has);

    /// <summary>With common values, if it has no rule of its own.</summary>
    public static Settings InForce(Settings settings) =>
        AreAssumed(settings)
            ? Common.Aggregate(settings, (soFar, rule) => soFar.With(rule.Setting, rule.Value))
            : settings;

    public static IEnumerable<string> Assumptions(Settings settings)
    {
        static string Written(Setting setting, JsonNode? value)
        {
            var words = setting.Words!;
            var amount =
                setting.Range.Kind == "flag"
                    ? ""
                    : $" {value?.ToJsonString()} {(words.Unit == "minutes" ? "min" : "")}";
            return $"{words.Label.ToLowerInvariant()}{amount}".TrimEnd();
        }

        if (AreAssumed(settings))
        {
            yield return "The scenario has no rules for drivers, so these are assumed: "
                + $"{string.Join(", ", Common.Select(rule => Written(rule.Setting, rule.Value)))}.";
        }

        if (Array.FindAll(Prices, price => !settings.Has(price)) is [_, ..] assumed)
        {
            yield return "The drivers' cost is at assumed prices: "
                + $"{string.Join(", ", assumed.Select(price => Written(price, price.Default)))}.";
        }
    }

    private static Setting<double?> Minutes(string name, string label, string meaning) =>
        Setting.OptionalNumber($"crews.{name}", most: LongestMinutes).Means(label, meaning, unset: "no rule");
}
