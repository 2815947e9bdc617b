namespace RailGrid.Core;

/// <summary>Turns the judge's findings into a plan's files and figures.</summary>
internal static class JudgedPlan
{
    /// <param name="judged">A timetable that has passed the <see cref="TimetableChecker"/>.</param>
    public static Plan Of(Network network, Judgement judged, Figures figures) =>
        new(figures, judged.Trips, Sheets(network, judged));

    public static Sheet[] Sheets(Network network, Judgement judged) =>
        [Duties(judged.Circulation), Loads(network, judged)];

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

    private static Sheet Duties(Circulation circulation)
    {
        var rows = circulation.Duties.SelectMany(
            (duty, trainset) => duty.Select(trip => new object?[] { trainset + 1, trip.Name })
        );
        return new Sheet("circulation.csv", ["trainset", "trip"], rows);
    }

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

        var hops = judged.Loading.Hops.Zip(judged.Loading.Loads).OrderBy(pair => pair.First.Trip);
        return new Sheet(
            "loads.csv",
            ["trip", "from", "to", "departure", "boarded", "load", "left_behind"],
            hops.Select(pair => Row(pair.First, pair.Second))
        );
    }
}
