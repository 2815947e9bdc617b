using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each trainset's kilometres and hours, by which its maintenance is due.</summary>
internal static class TrainsetPage
{
    /// <summary>None if the plan assigns no trainsets.</summary>
    public static IEnumerable<Page> Of(StoredPlan plan)
    {
        string[] header =
        [
            "Trainset",
            "Days",
            "Starts at",
            "Out",
            "Ends at",
            "In",
            "Trips",
            "km in all",
            "km empty",
            "Hours running",
            "Hours from out to in",
        ];
        var distance = plan.PlannedOn is { } scenario ? new Distance(scenario.Network) : null;

        // A portion wears as much as the train that carries it.
        double? Km(IEnumerable<Trip> runs) =>
            distance?.Of(runs, new TimeRange(0, int.MaxValue), Couplings.None) is { } km ? Math.Round(km, 1) : null;
        static double Hours(int seconds) => Math.Round((double)seconds / Clock.Hour, 2);
        PageRow Row(StoredDuty duty)
        {
            var first = duty.Runs[0].Calls[0];
            var last = duty.Runs[^1].Calls[^1];
            return new([
                duty.Trainset,
                Week.NameOf(duty.Days),
                plan.Network.Stations[first.Station].Name,
                new ClockTime(first.Departure),
                plan.Network.Stations[last.Station].Name,
                new ClockTime(last.Arrival),
                duty.Runs.Count(run => !run.IsEmptyRun),
                Km(duty.Runs),
                Km(duty.Runs.Where(run => run.IsEmptyRun)),
                Hours(duty.Runs.Sum(run => run.Calls[^1].Arrival - run.Calls[0].Departure)),
                Hours(last.Arrival - first.Departure),
            ]);
        }

        if (plan.Duties.All.Count > 0)
        {
            yield return new Page(
                "Trainsets",
                [10, 10, 30, 10, 30, 10, 8, 11, 11, 15, 21],
                plan.Duties.All.Select(Row).Prepend(new PageRow(header, Look.Heading))
            )
            {
                FrozenRows = 1,
            };
        }
    }
}
