using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One section's passengers, on the clock of the bundle that has the most of its trains.</summary>
/// <param name="Passengers">By bin.</param>
internal sealed record SectionProfile(int Seconds, double[] Passengers);

/// <summary>
/// A train's crowding along all of a bundle's sections, as a function of its load on the busiest. The others' loads
/// keep the proportions of their hour.
/// </summary>
internal sealed class Standees
{
    /// <summary>From full seats to a full train. Beyond it, crowding goes on rising as it last did.</summary>
    private const int Steps = 16;

    private readonly Accommodation train;
    private readonly int binsOfARow;
    private readonly double stepsAPassenger;

    /// <summary>By row of bins, and then by step: weighted seconds.</summary>
    private readonly float[] table;

    public Standees(Bundle bundle, Bins bins, List<SectionProfile> sections, Accommodation train, double weight)
    {
        this.train = train;
        Bundle = bundle;
        double[] busiest = [.. Enumerable.Range(0, bins.Count).Select(bin => sections.Max(own => own.Passengers[bin]))];
        Busiest = new Curve(bins, busiest);
        binsOfARow = Math.Max(1, Clock.Hour / bins.Length);
        stepsAPassenger = Steps / (train.Capacity - train.Seats);
        table =
        [
            .. from row in Enumerable.Range(0, bins.Count).Chunk(binsOfARow)
            let most = Math.Max(1e-9, row.Sum(bin => busiest[bin]))
            let shares = sections.ConvertAll(own => (own.Seconds, Share: row.Sum(bin => own.Passengers[bin]) / most))
            from step in Enumerable.Range(0, Steps + 1)
            let load = train.Seats + step / stepsAPassenger
            select (float)(weight * shares.Sum(own => own.Seconds * train.Crowded(own.Share * load))),
        ];
    }

    public Bundle Bundle { get; }

    public Curve Busiest { get; }

    /// <param name="time">Of the train, on the bundle's clock.</param>
    public double SecondsOf(double load, int time)
    {
        if (load <= train.Seats)
            return 0;
        var steps = (load - train.Seats) * stepsAPassenger;
        var step = (int)Math.Min(steps, Steps - 1);
        var cell = Busiest.Bins.Of(time) / binsOfARow * (Steps + 1) + step;
        return table[cell] + (steps - step) * (table[cell + 1] - table[cell]);
    }
}
