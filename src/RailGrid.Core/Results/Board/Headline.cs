using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>What a board asks first: money a year, train-km, trainsets, and seconds a journey.</summary>
/// <param name="plan">A day's figure by its column, or null if it is not known.</param>
/// <param name="today">The same, all null without a timetable of today's.</param>
internal sealed class Headline(Func<string, double?> plan, Func<string, double?> today, Year year, string? currency)
{
    public const string Delivered = "delivered";
    public const string RunningCost = "running_cost";
    public const string TrainsetCost = "trainset_cost";
    public const string TrainKm = "train_km";

    private const string Cost = "cost";
    private const string Trainsets = "trainsets";

    private Change Money => Of(Cost, year.Days);

    private Change Journey => AJourney(IsExpected ? Expectation.JourneyColumn : PassengerTime.JourneyColumn);

    private Change Waiting => AJourney(IsExpected ? Expectation.WaitingColumn : PassengerTime.WaitingColumn);

    private bool IsExpected => plan(Expectation.JourneyColumn) is not null;

    /// <param name="name">Of the plan, at the start of a sentence.</param>
    public IEnumerable<string> Sentences(string name) =>
        today(Cost) is null ? [Alone(name)] : [OfMoney(name), OfJourneys()];

    /// <summary>Each with <c>figure</c>, <c>unit</c>, <c>plan</c> and <c>today</c>.</summary>
    public JsonArray Table()
    {
        var money = $"{currency} a year".TrimStart();
        (string Figure, string Unit, Change Change)[] rows =
        [
            ("cost", money, Money),
            ("of which running", money, Of(RunningCost, year.Days)),
            ("of which trainsets", money, Of(TrainsetCost, year.Days)),
            ("running", "train-km a day", Of(TrainKm)),
            ("trainsets", "", Of(Trainsets)),
            ("the whole journey", "seconds", Journey),
            ("of which waiting", "seconds", Waiting),
        ];
        return
        [
            .. from row in rows
            where row.Change.Plan is not null
            select new JsonObject
            {
                ["figure"] = row.Figure,
                ["unit"] = row.Unit,
                ["plan"] = Rounded(row.Change.Plan),
                ["today"] = Rounded(row.Change.Today),
            },
        ];
    }

    private static double? Rounded(double? value) => value is { } known ? Math.Round(known, 1) : null;

    private static string Sets(double count) => $"{count:0.#} trainset{(count == 1 ? "" : "s")}";

    private string Sum(double? money) => $"{money:N0} {currency}".TrimEnd();

    private Change Of(string column, double factor = 1) => new(factor * plan(column), factor * today(column));

    /// <summary>In seconds, for each passenger who is delivered.</summary>
    private Change AJourney(string column)
    {
        double? Mean(Func<string, double?> figure) =>
            figure(Delivered) > 0 ? 60 * figure(column) / figure(Delivered) : null;
        return new(Mean(plan), Mean(today));
    }

    private string Alone(string name)
    {
        var km = plan(TrainKm) is { } known ? $"{known:N0} train-km a day and " : "";
        return $"{name} costs {Sum(Money.Plan)} a year ({year.Words}), with {km}{Sets(plan(Trainsets) ?? 0)}. "
            + $"A journey takes {Journey.Plan / 60:0.0} minutes door to door, "
            + $"of which {Waiting.Plan / 60:0.0} are waiting.";
    }

    private string OfMoney(string name)
    {
        var running = Of(RunningCost, year.Days);
        var km = Of(TrainKm);
        var sets = Of(Trainsets);
        var owning = Of(TrainsetCost, year.Days);
        var total = Money.Say($"saves {Sum(Money.Size)}", "costs as much", $"costs {Sum(Money.Size)} more");
        var distance = km.Plan is null
            ? ""
            : $", with {km.Say($"{km.Size:N0} fewer", "as many", $"{km.Size:N0} more")} train-km a day";
        var price = owning.Say(
            $" ({Sum(owning.Size)}, saved only if they need not be bought or kept)",
            "",
            $" ({Sum(owning.Size)})"
        );
        return $"{name} {total} a year ({Money.Share}, over {year.Words}). "
            + "Running costs "
            + $"{running.Say($"{Sum(running.Size)} less", "the same", $"{Sum(running.Size)} more")}{distance}. "
            + "It needs "
            + $"{sets.Say($"{Sets(sets.Size)} fewer", "as many trainsets", $"{Sets(sets.Size)} more")}{price}.";
    }

    private string OfJourneys()
    {
        static string By(Change time) =>
            $"{time.Say($"{time.Size:0} s less", "as long", $"{time.Size:0} s more")} ({time.Share})";
        var both = $"The average journey takes {By(Journey)} door to door, and its waiting {By(Waiting)}";
        return IsExpected
            ? $"{both}, with trains as late as usual. With every train on time it takes "
                + $"{By(AJourney(PassengerTime.JourneyColumn))}."
            : $"{both}, with every train on time.";
    }

    private readonly record struct Change(double? Plan, double? Today)
    {
        public double Size => Math.Abs(Plan - Today ?? 0);

        public string Share => $"{(Today > 0 ? Plan / Today - 1 : 0):+0.0%;-0.0%;0.0%}";

        /// <summary>What would be written as 0 is no change.</summary>
        public string Say(string less, string same, string more) =>
            Size < 0.5 ? same
            : Plan < Today ? less
            : more;
    }
}
