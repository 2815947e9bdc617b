using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <param name="Day">Null for today's timetable, with each day's own trips.</param>
internal sealed record SampleOrder(Candidate? Day, int[] Samples, Strain Strain);

/// <summary>One timetable's disturbed days, shared among units.</summary>
/// <param name="wanted">Null for all the samples.</param>
internal sealed class Sampling(DayProblem problem, Candidate? day, int[]? wanted = null, Strain? strain = null)
{
    /// <summary>
    /// Hops times stations times samples: a tenth of a second or so, against what a unit takes to begin.
    /// </summary>
    private const double WorkOfAUnit = 5e7;

    /// <summary>A day too large for more has so many changes that this few tell how it stands to today.</summary>
    private const int FewestSamples = 2;

    private readonly int[] samples = wanted ?? Some(problem, int.MaxValue);
    private Expectation? drawn;

    /// <summary>Once all of its units have been accepted.</summary>
    public Expectation Expected => drawn ?? new([]);

    /// <summary>At most so many of the samples, spread over their range of walks.</summary>
    public static int[] Some(DayProblem problem, int most)
    {
        var disturbance = Disturbance.Of(problem.Scenario);
        var all = disturbance.IsCalm ? 1 : disturbance.Samples;
        var count = Math.Min(most, all);
        return [.. Enumerable.Range(0, count).Select(sample => (2 * sample + 1) * all / (2 * count))];
    }

    /// <summary>As many as so many units can draw.</summary>
    public static int[] Within(DayProblem problem, int units) =>
        Some(problem, (int)Math.Clamp(units * InAUnit(problem), FewestSamples, int.MaxValue));

    /// <summary>How many samples make up the work of one unit.</summary>
    private static double InAUnit(DayProblem problem) =>
        WorkOfAUnit / (problem.UsualHops * problem.Scenario.Network.Stations.Length * problem.Days.Length);

    /// <summary>By sample: the mean over the days of the group, or 0 if it is another unit's.</summary>
    public static Expectation Run(DayProblem problem, SampleOrder order, CancellationToken stop)
    {
        // Today's empty runs are taken as they are priced, so that today as a plan has today's figure.
        var candidate = order.Day is { IsToday: false } ? order.Day : null;
        var trips = candidate is null ? null : problem.TripsOf(candidate);
        var circulation = trips is null ? null : problem.CirculationOf(candidate!, trips);
        bool IsWanted(int sample)
        {
            stop.ThrowIfCancellationRequested();
            return order.Samples.Contains(sample);
        }
        Expectation On(DemandDay own) =>
            own.Model.RealDays.Expect(
                trips ?? own.Scenario.Today(),
                circulation ?? own.TodaysCirculation,
                IsWanted,
                order.Strain
            );
        return Expectation.MeanOf(Array.ConvertAll(problem.Days, On));
    }

    /// <summary>
    /// From the samples that were drawn, corrected by how another figure's other samples differ from the same ones.
    /// </summary>
    public double Estimate(Expectation? known)
    {
        double MeanOf(Expectation days) => samples.Average(sample => days.Days[sample].Lost);
        return MeanOf(Expected) + (known is null ? 0 : known.Mean() - MeanOf(known));
    }

    public IEnumerable<Unit> Units() =>
        from share in samples.Chunk((int)Math.Clamp(InAUnit(problem), 1, samples.Length))
        select problem.Sample.Unit(new SampleOrder(day, share, strain ?? Strain.None), Accept);

    private void Accept(Expectation share) => drawn = drawn is null ? share : Expectation.SumOf(drawn, share);
}
