namespace RailGrid.Core;

/// <summary>A timetable's passenger time on each sampled day, in minutes.</summary>
internal sealed record Expectation(PassengerTime[] Days)
{
    public const string JourneyColumn = $"expected_{PassengerTime.JourneyColumn}";
    public const string WaitingColumn = $"expected_{PassengerTime.WaitingColumn}";
    public const string Column = "expected_passenger_min";
    public const string File = "real_days.csv";

    /// <summary>The time lost on each.</summary>
    internal double[] Samples => Array.ConvertAll(Days, day => day.Lost);

    /// <summary>For a model whose only figure is the whole journey.</summary>
    public static Expectation OfJourneys(IEnumerable<double> minutes) =>
        new([.. minutes.Select(own => new PassengerTime(own, own, Waiting: 0))]);

    /// <summary>What can be expected.</summary>
    public double Mean() => Samples.Average();

    /// <summary>The same door to door and in waiting, by column.</summary>
    public OrderedDictionary<string, double> OtherMeans() =>
        new()
        {
            [JourneyColumn] = Days.Average(day => day.Journey),
            [WaitingColumn] = Days.Average(day => day.Waiting),
        };

    /// <summary>Sample by sample, over several days' demand.</summary>
    public static Expectation MeanOf(IReadOnlyList<Expectation> days) =>
        new([.. days[0].Days.Select((_, sample) => PassengerTime.MeanOf([.. days.Select(day => day.Days[sample])]))]);

    /// <summary>Sample by sample: of several days, or of the shares of several units.</summary>
    public static Expectation SumOf(params IEnumerable<Expectation> parts) =>
        parts.Aggregate((sum, part) => new([.. sum.Days.Zip(part.Days, (one, other) => one + other)]));

    /// <param name="column">What the passenger time is called on paper.</param>
    public Sheet ToSheet(Scenario scenario, Expectation? today, string column = "passenger_min")
    {
        var disturbance = Disturbance.Of(scenario);
        object?[] Row(double minutes, int sample) =>
            [
                sample + 1,
                new Figure(100 * disturbance.PaceOf(sample), 1),
                new Figure(minutes),
                today is null ? null : new Figure(today.Days[sample].Lost),
            ];

        return new Sheet(File, ["sample", "walk_pct", column, $"today_{column}"], Samples.Select(Row));
    }
}
