using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>When each bundle's trains run, in the timetable that passengers were followed through.</summary>
internal sealed class RoutedService(DayRules rules, List<Train> trains, Bins bins)
{
    /// <summary>A gap is a break in the service if it is this long, and this many times the one before.</summary>
    private const int ShortestBreak = 40 * Clock.Minute;

    private const int BreakFactor = 3;

    private readonly ILookup<Course, Train> trainsOn = trains.ToLookup(train => train.Course);
    private readonly int[]?[] times = new int[rules.Bundles.Count][];
    private readonly int[]?[] breaks = new int[rules.Bundles.Count][];

    /// <summary>On its clock, in order.</summary>
    public int[] TimesOf(Bundle bundle) => times[bundle.Id] ??= FindTimes(bundle);

    /// <summary>Null outside its service, or in a break.</summary>
    public int? HeadwayAt(Bundle bundle, int time)
    {
        var own = TimesOf(bundle);
        var found = Array.BinarySearch(own, time);
        var next = found < 0 ? ~found : found;
        return next == 0 || next == own.Length || IsBreakBefore(own, next) ? null : own[next] - own[next - 1];
    }

    /// <summary>
    /// When a leg's passengers come. Those who would come after a peak service has ended take another route, so none
    /// are put there: they would seem to wait for hours, and to make any further train worth while.
    /// </summary>
    /// <param name="time">Of the one who was followed, on the clock of the curve.</param>
    /// <param name="spare">Seconds by which they must come before that end.</param>
    public TimeRange Within(in Leg leg, int time, int spare)
    {
        var all = leg.Others.Shifted(time);
        if (leg.IsLastChance)
            return all;
        foreach (var last in BreaksOf(leg.Ride.Bundle))
        {
            if (last < leg.Ready)
                continue;
            var end = bins.StartOf(bins.Of(last - leg.Ready + time - spare));
            return all.To <= end ? all : new TimeRange(Math.Min(all.From, end - bins.Length), end);
        }
        return all;
    }

    private static bool IsBreakBefore(int[] times, int next) =>
        times[next] - times[next - 1]
        >= Math.Max(ShortestBreak, next < 2 ? 0 : BreakFactor * (times[next - 1] - times[next - 2]));

    /// <summary>The last train before each, and the last of all.</summary>
    private static int[] FindBreaks(int[] times) =>
        [.. times.Where((_, train) => train + 1 == times.Length || IsBreakBefore(times, train + 1))];

    private int[] BreaksOf(Bundle bundle) => breaks[bundle.Id] ??= FindBreaks(TimesOf(bundle));

    private int[] FindTimes(Bundle bundle) =>
        [
            .. from member in bundle.Members
            from train in trainsOn[member.Course]
            let time = train[Moment.Departure(member.Call + bundle.Middle)]
            orderby time
            select time,
        ];
}
