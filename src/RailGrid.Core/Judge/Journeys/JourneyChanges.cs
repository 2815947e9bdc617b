namespace RailGrid.Core;

/// <summary>What happens to the journeys of some passengers.</summary>
/// <param name="Seconds">Their change in all. It is positive for a loss.</param>
/// <param name="Todays">Their seconds door to door today, in all.</param>
internal readonly record struct JourneyChange(double Passengers, double Seconds, double Todays)
{
    /// <summary>Of their mean journey, in seconds.</summary>
    public double Mean => Passengers > 0 ? Seconds / Passengers : 0;

    public static JourneyChange operator +(JourneyChange a, JourneyChange b) =>
        new(a.Passengers + b.Passengers, a.Seconds + b.Seconds, a.Todays + b.Todays);
}

/// <summary>Those who set out from a station in one hour.</summary>
internal readonly record struct StationHour(int Station, int Hour, JourneyChange Change);

/// <summary>
/// A plan's journeys against today's, with every train on time. Each pair of stations is compared hour by hour, for as
/// many passengers as both timetables deliver, so that nobody's journey gets shorter by not being made. The
/// plan's table leaves out those who come after today's last journey, whose long wait for a later train is no loss.
/// </summary>
internal sealed class JourneyChanges(JourneyTable today, JourneyTable plan)
{
    /// <summary>Where anybody sets out, by station and then by hour.</summary>
    public StationHour[] ByStationAndHour => field ??= [.. FindStationHours()];

    public int Stations => today.Stations;

    /// <summary>Each hour and destination that anybody has.</summary>
    public IEnumerable<(int Hour, int Destination, JourneyChange Change)> From(int origin)
    {
        foreach (var hour in today.Hours)
        {
            var lanes = Math.Min(today.From(origin, hour).Length, plan.From(origin, hour).Length);
            for (var lane = 0; lane < lanes; lane++)
            {
                var before = today.From(origin, hour)[lane];
                var after = plan.From(origin, hour)[lane];
                double both = Math.Min(before.Passengers, after.Passengers);
                if (both <= 0)
                    continue;
                var change = new JourneyChange(
                    both,
                    both * (after.MeanSeconds - before.MeanSeconds),
                    both * before.MeanSeconds
                );
                yield return (hour, today.Destinations[lane], change);
            }
        }
    }

    private IEnumerable<StationHour> FindStationHours() =>
        from origin in Enumerable.Range(0, Stations)
        from hour in From(origin).AggregateBy(own => own.Hour, default(JourneyChange), (sum, own) => sum + own.Change)
        select new StationHour(origin, hour.Key, hour.Value);
}
