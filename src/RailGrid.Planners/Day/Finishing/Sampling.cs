using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <param name="Day">Null for today's timetable, with each day's own trips.</param>
internal sealed record SampleOrder(Candidate? Day, int[] Samples);

/// <summary>One timetable's disturbed days, shared among units.</summary>
/// <param name="wanted">Null for all the samples.</param>
internal sealed class Sampling(DayProblem problem, Candidate? day, int[]? wanted = null)
{
    /// <summary>Hops times stations times samples: a tenth of a second or so, against what a unit takes to begin.</summary>
    private const double WorkOfAUnit = 5e7;

    private readonly int[] samples = wanted ?? Some(problem, int.MaxValue);
    private double[] minutes = [];

    /// <summary>Once all of its units have been accepted.</summary>
    public Expectation Expected => new(minutes);

    /// <summary>At most so many of the samples, spread over their range of walks.</summary>
    public static int[] Some(DayProblem problem, int most)
    {
        var disturbance = Disturbance.Of(problem.Scenario);
        var all = disturbance.IsCalm ? 1 : disturbance.Samples;
        var count = Math.Min(most, all);
        return [.. Enumerable.Range(0, count).Select(sample => (2 * sample + 1) * all / (2 * count))];
    }

    /// <summary>By sample: the mean over the days of the group, or 0 if it is another unit's.</summary>
    public static double[] Run(DayProblem problem, SampleOrder order, CancellationToken stop)
    {
        var trips = order.Day is null ? null : problem.TripsOf(order.Day);
        bool IsWanted(int sample)
        {
            stop.ThrowIfCancellationRequested();
            return order.Samples.Contains(sample);
        }
        Expectation On(DemandDay own) =>
            new(own.Model.RealDays.PassengerMinutes(trips ?? own.Scenario.Today(), which: IsWanted));
        return Expectation.MeanOf(Array.ConvertAll(problem.Days, On)).Samples;
    }

    /// <summary>From the samples that were drawn, corrected by how today's other samples differ from the same ones.</summary>
    public double Estimate(Expectation? today)
    {
        var drawn = samples.Average(sample => minutes[sample]);
        return today is null ? drawn : drawn + today.Mean() - samples.Average(sample => today.Samples[sample]);
    }

    public IEnumerable<Unit> Units()
    {
        var work = problem.UsualHops * problem.Scenario.Network.Stations.Length * problem.Days.Length;
        var together = (int)Math.Clamp(WorkOfAUnit / work, 1, samples.Length);
        return samples.Chunk(together).Select(share => problem.Sample.Unit(new SampleOrder(day, share), Accept));
    }

    private void Accept(double[] share) =>
        minutes = [.. share.Select((own, sample) => own + minutes.ElementAtOrDefault(sample))];
}
