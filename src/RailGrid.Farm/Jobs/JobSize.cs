using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>What a job is expected to take, in bytes, from a look at its problem.</summary>
/// <param name="Points">One, unless it is a sweep.</param>
/// <param name="Searches">Its points, times the days that each plans one by one.</param>
/// <param name="SharedMemory">Of its largest search, as in <see cref="MemoryNeed"/>; likewise the next.</param>
/// <param name="Files">Of its whole result, unpacked.</param>
/// <param name="RecommendedFiles">The same, if only each search's recommended plan were kept.</param>
[GenerateSerializer, Immutable, Alias("job-size")]
internal sealed record JobSize(
    [property: Id(0)] int Points,
    [property: Id(1)] int Searches,
    [property: Id(2)] double SharedMemory,
    [property: Id(3)] double ThreadMemory,
    [property: Id(4)] long Files,
    [property: Id(5)] long RecommendedFiles
)
{
    /// <summary>A report's script, and the files that every result has.</summary>
    private const double BytesOfAResult = 400_000;

    /// <summary>The estimates are of the least that will do. Measured runs take about twice that.</summary>
    private const double UsualOverLeast = 2;

    /// <param name="sampled">The searches of some points, each with its settings.</param>
    /// <param name="sampledPoints">How many points those are.</param>
    public static JobSize Of(int points, List<(IProblem Problem, Settings Settings)> sampled, int sampledPoints)
    {
        var scale = (double)points / Math.Max(1, sampledPoints);
        long Bytes(Func<Settings, bool> keepsOnePlan)
        {
            double OfSearch(ResultSize size, Settings settings) =>
                BytesOfAResult + size.BytesEach * (keepsOnePlan(settings) ? 1 : size.Plans);
            return (long)(scale * sampled.Sum(search => OfSearch(search.Problem.Output, search.Settings)));
        }
        var needs = sampled.Select(search => search.Problem.Memory).OfType<MemoryNeed>().ToList();
        return new JobSize(
            points,
            (int)Math.Round(scale * sampled.Count),
            needs.Select(need => need.Shared).DefaultIfEmpty().Max(),
            needs.Select(need => need.EachThread).DefaultIfEmpty().Max(),
            Bytes(ScenarioSettings.KeepsOnePlan),
            Bytes(_ => true)
        );
    }

    /// <summary>On each of its silos, since every one of them loads every search that is under way.</summary>
    public double Memory(int threads, int silos)
    {
        var searchesAtOnce = Math.Min(Searches, SweepRun.Width(threads, silos));
        return UsualOverLeast * (searchesAtOnce * SharedMemory + threads * ThreadMemory);
    }
}
