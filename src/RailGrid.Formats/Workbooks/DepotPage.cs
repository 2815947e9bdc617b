using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each depot's pull-outs and pull-ins: at the ends of the day, and between the peaks.</summary>
internal static class DepotPage
{
    /// <summary>A set that stands for this long is put away.</summary>
    private const int Stabled = Clock.Hour;

    /// <summary>None if the plan assigns no trainsets.</summary>
    public static IEnumerable<Page> Of(StoredPlan plan, TrainNumbers numbers)
    {
        string[] header = ["Depot or station", "Days", "Movement", "Time", "Trainset", "Number", "Line", "To or from"];
        var stations = plan.Network.Stations;
        var rows =
            from duty in plan.Duties.All
            from move in Moves(duty.Runs)
            let here = move.IsOut ? move.Run.Calls[0] : move.Run.Calls[^1]
            let time = move.IsOut ? here.Departure : here.Arrival
            orderby stations[here.Station].Name, here.Station, duty.Days, time
            select new PageRow([
                stations[here.Station].Name,
                Week.NameOf(duty.Days),
                move.IsOut ? "pull-out" : "pull-in",
                new ClockTime(time),
                duty.Trainset,
                numbers.Of(move.Run),
                move.Run.IsEmptyRun ? "empty run" : move.Run.Line,
                stations[move.Run.Calls[move.IsOut ? ^1 : 0].Station].Name,
            ]);
        if (plan.Duties.All.Count > 0)
        {
            yield return new Page(
                "Depots",
                [30, 10, 12, 10, 10, 10, 18, 30],
                rows.Prepend(new PageRow(header, Look.Heading))
            )
            {
                FrozenRows = 1,
            };
        }
    }

    private static IEnumerable<(Trip Run, bool IsOut)> Moves(Trip[] runs)
    {
        bool IsPutAwayAfter(int run) =>
            run < 0
            || run == runs.Length - 1
            || runs[run + 1].Calls[0].Departure - runs[run].Calls[^1].Arrival >= Stabled;
        foreach (var (place, run) in runs.Index())
        {
            if (IsPutAwayAfter(place - 1))
                yield return (run, true);
            if (IsPutAwayAfter(place))
                yield return (run, false);
        }
    }
}
