namespace RailGrid.Core;

/// <summary>Passengers whom a timetable delivers, and their seconds door to door.</summary>
internal readonly record struct Delivered(float Passengers, float MeanSeconds);

/// <summary>One timetable's journeys, by origin, hour of setting out, and destination.</summary>
internal sealed class JourneyTable(int stations, TimeRange period, int[] destinations)
{
    private readonly Delivered[]?[] rows = new Delivered[stations * HoursOf(period).Length][];

    /// <summary>By origin and lane: when the last train leaves that leads there. It is 0 if none does.</summary>
    public int[,] LastChances { get; } = new int[stations, destinations.Length];

    public int Stations => stations;

    /// <summary>Counted from midnight, in order.</summary>
    public int[] Hours { get; } = HoursOf(period);

    /// <summary>By lane.</summary>
    public int[] Destinations => destinations;

    /// <summary>By lane. Empty if nobody sets out then.</summary>
    public ReadOnlySpan<Delivered> From(int origin, int hour) => rows[RowOf(origin, hour)];

    /// <summary>Those of a flow who come in time for its last journey. There may be none.</summary>
    public Flow InTime(in Flow flow, int lane)
    {
        var end = Math.Clamp(LastChances[flow.Origin, lane], flow.Start, flow.End);
        return flow with { End = end, Passengers = flow.Passengers * (end - flow.Start) / (flow.End - flow.Start) };
    }

    public void Add(int origin, int hour, int lane, double passengers, double seconds)
    {
        ref var row = ref rows[RowOf(origin, hour)];
        row ??= new Delivered[destinations.Length];
        var (before, mean) = row[lane];
        var all = before + passengers;
        row[lane] = new Delivered((float)all, (float)(((double)before * mean + seconds) / all));
    }

    private static int[] HoursOf(TimeRange period) =>
        [.. Enumerable.Range(period.From / Clock.Hour, (period.To - 1) / Clock.Hour - period.From / Clock.Hour + 1)];

    private int RowOf(int origin, int hour) => origin * Hours.Length + hour - Hours[0];
}
