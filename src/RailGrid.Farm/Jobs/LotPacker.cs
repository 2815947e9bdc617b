using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Puts as many of a job's units in a lot as will take a moment, going by those of their step so far.
/// </summary>
internal sealed class LotPacker(string job, Share share, string? trace)
{
    /// <summary>Sending a lot costs about a fiftieth of this.</summary>
    private const double WantedSeconds = 0.02;
    private const int MostBytes = 1 << 20;
    private readonly Dictionary<IStep, double> secondsEach = [];

    /// <summary>Takes units from the front of those that wait, and returns their places in the round.</summary>
    /// <param name="most">More would leave a thread with none.</param>
    public (Lot Lot, List<int> Places) Pack(IReadOnlyList<Unit> units, PriorityQueue<int, int> waiting, int most)
    {
        var step = units[waiting.Peek()].Step;
        var wanted = Math.Min(most, WantedSeconds / secondsEach.GetValueOrDefault(step, WantedSeconds));
        var places = new List<int>();
        var bytes = 0L;
        do
        {
            places.Add(waiting.Dequeue());
            bytes += units[places[^1]].Input.Length;
        } while (
            places.Count + 1 <= wanted && bytes < MostBytes && waiting.Count > 0 && units[waiting.Peek()].Step == step
        );
        return (new Lot(job, step.Name, [.. places.Select(place => units[place].Input)], share, trace), places);
    }

    public void Learn(IStep step, UnitResult[] results)
    {
        if (results.Length > 0)
            secondsEach[step] = results.Average(result => result.Seconds);
    }
}
