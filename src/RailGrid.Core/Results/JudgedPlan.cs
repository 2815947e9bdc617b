namespace RailGrid.Core;

/// <summary>Turns the judge's findings into a plan's files and figures.</summary>
internal static class JudgedPlan
{
    public static Plan Of(Scenario scenario, Judgement judged, Figures figures) =>
        new(figures, judged.Trips, Sheets(scenario, judged));

    /// <summary>A circulation with stabling always has its file of empty runs, even if there are none.</summary>
    public static Sheet[] Sheets(Scenario scenario, Judgement judged)
    {
        var duties = judged.Circulation.Duties.Select((duty, index) => new NumberedDuty(index + 1, duty)).ToList();
        var platforms = PlatformSheet.Of(
            scenario,
            judged.AsOperation(Recurrence.Once),
            countsNights: judged.IsCirculated
        );
        Sheet[] sheets =
        [
            DutySheets.Trips(duties),
            Loads(scenario.Network, judged),
            .. platforms,
            .. ThroughSheet.Of(scenario.Network, judged.Trips),
        ];
        var runsEmpty = scenario.Operating.Stabling is not null && judged.IsCirculated;
        return runsEmpty ? [.. sheets, DutySheets.EmptyRuns(scenario.Network, duties, isDated: false)] : sheets;
    }

    /// <summary>How a timetable fares on disturbed days.</summary>
    public static Sheet[] RealDaySheets(Scenario scenario, Judgement judged, Expectation? today) =>
        [judged.Expected.ToSheet(scenario, today), MissedConnections.Of(scenario, judged)];

    /// <summary>Adds the same from samples that were drawn before, if any were.</summary>
    public static Plan WithRealDays(
        this Plan plan,
        Scenario scenario,
        Judgement judged,
        Expectation? expected,
        Expectation? today
    ) => expected is null ? plan : plan.With(expected.ToSheet(scenario, today), MissedConnections.Of(scenario, judged));

    /// <summary>What passenger time is made of, by column.</summary>
    public static OrderedDictionary<string, double> PassengerFigures(Loading loading) =>
        new()
        {
            ["origin_wait_min"] = loading.OriginWait / 60,
            ["transfer_wait_min"] = loading.TransferWait / 60,
            ["transfers"] = loading.Transfers,
            ["left_behind"] = loading.LeftBehind,
            ["unserved"] = loading.Unserved,
            ["peak_load"] = loading.PeakLoad,
        };

    private static Sheet Loads(Network network, Judgement judged)
    {
        object?[] Row(Hop hop, HopLoad load) =>
            [
                judged.Trips[hop.Trip].Name,
                network.Stations[hop.Origin].Id,
                network.Stations[hop.Target].Id,
                Clock.Format(hop.Departure),
                new Figure(load.Boarded),
                new Figure(load.Riding),
                new Figure(load.LeftBehind),
            ];

        // Trip by trip, each in its running order.
        var hops = judged.Loading.Hops;
        var first = new int[judged.Trips.Count + 1];
        foreach (var hop in hops)
            first[hop.Trip + 1]++;
        for (var trip = 1; trip < first.Length; trip++)
            first[trip] += first[trip - 1];
        var order = new int[hops.Length];
        for (var n = 0; n < hops.Length; n++)
            order[first[hops[n].Trip] + hops[n].Index] = n;

        return new Sheet(
            "loads.csv",
            ["trip", "from", "to", "departure", "boarded", "load", "left_behind"],
            order.Select(n => Row(hops[n], judged.Loading.Loads[n]))
        );
    }
}
