using System.Numerics;
using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>A line in one direction, as the search has it.</summary>
/// <param name="Pattern">With the slowest times of the hours that are planned.</param>
/// <param name="Trains">In a cycle.</param>
internal sealed record PeriodicService(Pattern Pattern, int Trains);

/// <summary>
/// The shortest time after which all lines repeat, which is all that need be searched. If each has four trains an hour,
/// it is a quarter of one.
/// </summary>
internal sealed class Cycle
{
    /// <summary>Trains keep leaving for at least this long after the period, to take its passengers home.</summary>
    private const int LeastTail = Clock.Hour;

    public Cycle(Scenario scenario, Frequencies frequencies)
    {
        var period = Clock.Minute * scenario.Get(ClockFaceSettings.Period);
        Step = scenario.Get(ClockFaceSettings.Step);
        if (period % Step != 0 || period / Step > EventNetwork.LongestPeriod || Clock.Day % period != 0)
        {
            throw new InputException(
                scenario.Settings.Where(
                    scenario.Settings.Has(ClockFaceSettings.Step) ? ClockFaceSettings.Step : ClockFaceSettings.Period
                ),
                $"a period of {period / Clock.Minute} minutes does not go with steps of {Step} s",
                "Give a period that divides the day, and is a whole number of steps, "
                    + $"up to {EventNetwork.LongestPeriod:N0}"
            );
        }

        Repeats = frequencies.ByLine.Values.Aggregate(period / Step, (common, trains) =>
            (int)BigInteger.GreatestCommonDivisor(common, trains)
        );
        Seconds = period / Repeats;
        var running = Array.FindAll(scenario.Network.Patterns, pattern => frequencies.ByLine[pattern.Line] > 0);
        var longest = running.Max(pattern => pattern.Duration()) + scenario.Get(DaySettings.MaxHold);
        var first = Math.Max(0, scenario.Start - longest);
        Departures = new TimeRange(
            first,
            Math.Min(first + Clock.Day - 1, scenario.End + Math.Max(Math.Max(LeastTail, period), longest))
        );
        var hours = Departures with { To = Departures.To + longest };
        Services = Array.ConvertAll(running, own => new PeriodicService(
            Slowest(own, scenario, hours),
            frequencies.ByLine[own.Line] / Repeats
        ));
    }

    /// <summary>In seconds.</summary>
    public int Step { get; }

    public int Seconds { get; }

    public int Steps => Seconds / Step;

    /// <summary>How often it comes round in a period.</summary>
    public int Repeats { get; }

    public PeriodicService[] Services { get; }

    /// <summary>
    /// When a plan's trains leave: early enough to be everywhere as the period starts, and for less than a day.
    /// </summary>
    public TimeRange Departures { get; }

    /// <summary>The steps by which a line's train follows its first.</summary>
    public int Lag(PeriodicService service, int train) => (int)Math.Round((double)train * Steps / service.Trains);

    private static Pattern Slowest(Pattern pattern, Scenario scenario, TimeRange hours)
    {
        List<Call> calls = [pattern.Calls[0]];
        foreach (var (call, section) in pattern.Sections().Index())
        {
            var next = pattern.Calls[call + 1];
            var usual = (Run: pattern.RunningTimeFrom(call), Dwell: next.Departure - next.Arrival);
            var rows = Array.FindAll(scenario.Operating.RunningTimes.Over(pattern.Line, section), row =>
                hours.SecondsOf(row.Start, row.End) > 0
            );
            var paces = rows.Select(row => (Run: row.Run ?? usual.Run, Dwell: row.Dwell ?? usual.Dwell));
            paces = rows.Sum(row => hours.SecondsOf(row.Start, row.End)) < hours.Seconds ? paces.Append(usual) : paces;
            var arrival = calls[^1].Departure + paces.Max(pace => pace.Run);
            var dwell = call + 2 < pattern.Calls.Length ? paces.Max(pace => pace.Dwell) : 0;
            calls.Add(new Call(next.Station, arrival, arrival + dwell));
        }
        return pattern with { Calls = [.. calls] };
    }
}
