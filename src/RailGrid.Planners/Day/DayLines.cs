using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The lines that are planned on a day, and what is asked of each: by <c>[day]</c>, or by its own limits.
/// </summary>
internal sealed class DayLines
{
    /// <param name="days">Of one timetable, which must do all that any of them asks.</param>
    public DayLines(Scenario[] days)
    {
        var asked = days.SelectMany(ServicesOn).GroupBy(service => service.Pattern);
        Services = [.. asked.Select(alike => alike.Aggregate(Stricter)).OrderByDescending(RunsAllDay)];
    }

    /// <summary>One for each direction of each line. Those that run all day come first.</summary>
    public LineService[] Services { get; }

    public static bool RunsAllDay(LineService service) =>
        service is { First: not null, Last: not null, MaxHeadway: not null };

    private static List<LineService> ServicesOn(Scenario scenario)
    {
        var extra = Named(scenario, DaySettings.ExtraLines) ?? [];
        var main = Named(scenario, DaySettings.Lines) ?? [.. scenario.Network.Lines().Except(extra)];
        DayLimits.RefuseMuddledLines(scenario, main, extra);

        var limits = scenario.Operating.LineLimits;
        var patternsOf = scenario.Network.Patterns.ToLookup(pattern => pattern.Line);
        List<LineService> ServicesOf(IEnumerable<string> lines) =>
            [
                .. lines
                    .SelectMany(line => patternsOf[line])
                    .Select(pattern => ServiceOf(scenario, pattern, main.Contains(pattern.Line))),
            ];

        // A day on which no line of its own runs all day still has a service to plan.
        var services = ServicesOf(main.Concat(extra).Where(limits.Runs));
        if (!services.Exists(RunsAllDay))
            services = ServicesOf(main.Concat(extra.Where(limits.Runs)));
        return services;
    }

    private static LineService Stricter(LineService one, LineService other) =>
        one with
        {
            MinHeadway = Math.Max(one.MinHeadway, other.MinHeadway),
            MaxHeadway = new[] { one.MaxHeadway, other.MaxHeadway }.Min(),
            First = new[] { one.First, other.First }.Min(),
            Last = new[] { one.Last, other.Last }.Max(),
        };

    private static LineService ServiceOf(Scenario scenario, Pattern pattern, bool isMain)
    {
        var own = scenario.Operating.LineLimits.ServiceOf(pattern);
        own = own with { MinHeadway = own.MinHeadway > 0 ? own.MinHeadway : scenario.Get(DaySettings.MinHeadway) };
        if (!isMain)
            return own;
        return own with
        {
            MaxHeadway = own.MaxHeadway ?? scenario.Get(DaySettings.MaxHeadway),
            First = own.First
                ?? (scenario.Get(DaySettings.FirstDeparture) ?? scenario.Start) + Approach(scenario.Network, pattern),
            Last = own.Last ?? DayLimits.LastDeparture(scenario),
        };
    }

    /// <summary>
    /// The seconds that a through train takes to reach the start of a line. 0 if trains start there themselves.
    /// </summary>
    private static int Approach(Network network, Pattern pattern)
    {
        int By(ThroughLink link)
        {
            var feeder = network.Find(link.From.Line, link.From.Direction)!;
            return Approach(network, feeder)
                + Array.FindLast(feeder.Calls, call => call.Station == link.Station).Arrival
                + link.Stand;
        }

        // A train leaves on the grid, and may be slower in some hours.
        const int Leeway = 5 * Clock.Minute;
        var links = network.Through.Before(LineWay.Of(pattern), pattern.Calls[0].Station).ToList();
        return links.Count == 0 || links.Exists(link => link.ClosesRing) ? 0 : links.Min(By) + Leeway;
    }

    private static string[]? Named(Scenario scenario, Setting<string[]?> setting)
    {
        var names = scenario.Get(setting)?.Distinct().ToArray();
        var known = scenario.Network.Lines();
        if (names?.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                scenario.Settings.Where(setting),
                $"{setting.Named} has '{unknown}', which is not in lines.csv",
                Spelling.Suggest(unknown, known)
            );
        }
        return names;
    }
}
