namespace RailGrid.Core;

/// <summary>Turns the judge's findings into a plan's files and figures.</summary>
internal static class JudgedPlan
{
    public static Plan Of(Network network, Judgement judged, Figures figures)
    {
        RequireSafe(network, judged.Trips, judged.Conflicts);
        return new Plan(figures, judged.Trips, Sheets(network, judged));
    }

    public static Sheet[] Sheets(Network network, Judgement judged) => [Circulation(judged), Loads(network, judged)];

    /// <summary>
    /// Refuses a timetable that breaks the safety rule: a planner that made one has a bug, and must not publish it.
    /// </summary>
    public static void RequireSafe(Network network, IReadOnlyList<Trip> trips, List<Conflict> conflicts)
    {
        if (conflicts is [var conflict, ..])
            throw new InvalidOperationException($"a plan failed the rule checker: {conflict.Describe(network, trips)}");
    }

    /// <summary>Adds what passenger time is made of.</summary>
    public static Figures WithPassengerFigures(this Figures figures, Loading loading)
    {
        figures["origin_wait_min"] = new Figure(loading.OriginWait / 60);
        figures["transfer_wait_min"] = new Figure(loading.TransferWait / 60);
        figures["transfers"] = new Figure(loading.Transfers);
        figures["left_behind"] = new Figure(loading.LeftBehind);
        figures["unserved"] = new Figure(loading.Unserved);
        figures["peak_load"] = new Figure(loading.PeakLoad);
        return figures;
    }

    private static Sheet Circulation(Judgement judged) =>
        new(
            "circulation.csv",
            ["trainset", "trip"],
            judged.Duties.SelectMany((duty, set) => duty.Select(trip => new object?[] { set + 1, trip.Name }))
        );

    private static Sheet Loads(Network network, Judgement judged) =>
        new(
            "loads.csv",
            ["trip", "from", "to", "departure", "boarded", "load", "left_behind"],
            judged
                .Loading.Hops.Zip(judged.Loading.Loads)
                .OrderBy(pair => pair.First.Trip)
                .Select(pair =>
                    new object?[]
                    {
                        judged.Trips[pair.First.Trip].Name,
                        network.Stations[pair.First.Origin].Id,
                        network.Stations[pair.First.Target].Id,
                        Clock.Format(pair.First.Departure),
                        new Figure(pair.Second.Boarded),
                        new Figure(pair.Second.Riding),
                        new Figure(pair.Second.LeftBehind),
                    }
                )
        );
}
