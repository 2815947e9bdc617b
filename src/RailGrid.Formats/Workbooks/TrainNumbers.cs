using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The numbers that signallers and crews call trains by. The first digits give the line, and the rest count its trains
/// through the day: odd in direction 0, and even in direction 1. An empty run has E and its place among them all.
/// </summary>
internal sealed class TrainNumbers
{
    private readonly Dictionary<(string Name, Days Days), string> numbers = [];
    private readonly ILookup<string, Days> daysOf;

    public TrainNumbers(List<LineTable> lines, IEnumerable<Trip> emptyRuns)
    {
        var names = lines.Select(table => table.Line).Distinct().ToList();
        var digits = Math.Max(3, $"{2 * lines.Max(table => table.Trains.Count)}".Length);
        foreach (var table in lines)
        {
            foreach (var (place, (trip, _)) in table.Trains.Index())
            {
                numbers[(trip.Name, trip.Days)] =
                    $"{names.IndexOf(table.Line) + 1}{(2 * place + 1 + trip.Direction).ToString($"D{digits}")}";
            }
        }

        foreach (var (place, run) in emptyRuns.OrderBy(run => run.Calls[0].Departure).Index())
            numbers[(run.Name, run.Days)] = $"E{place + 1:000}";
        daysOf = numbers.Keys.ToLookup(key => key.Name, key => key.Days);
    }

    /// <summary>A duty may have a run for only some of its days.</summary>
    public string? Of(Trip run) =>
        numbers.GetValueOrDefault((run.Name, daysOf[run.Name].FirstOrDefault(days => (days & run.Days) != 0)));
}
