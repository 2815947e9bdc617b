using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Each trainset's day: its trips and empty runs in order, and how long it stands after each.</summary>
internal static class DutyPage
{
    public static Page Of(StoredPlan plan, TrainNumbers numbers)
    {
        string[] header =
        [
            "Trainset",
            "Days",
            "Run",
            "Line",
            "From",
            "Departs",
            "To",
            "Arrives",
            "Stands (m:ss)",
            "Number",
        ];
        IEnumerable<PageRow> rows = plan.Duties.All is []
            ? [new PageRow(["This plan assigns no trainsets."])]
            : plan.Duties.All.SelectMany(duty => Rows(duty, plan.Network, numbers));
        return new Page(
            "Duties",
            [10, 10, 30, 18, 30, 10, 30, 10, 14, 10],
            rows.Prepend(new PageRow(header, Look.Heading))
        )
        {
            FrozenRows = 1,
        };
    }

    private static IEnumerable<PageRow> Rows(StoredDuty duty, Network network, TrainNumbers numbers)
    {
        foreach (var (index, run) in duty.Runs.Index())
        {
            var stands = duty.Runs.ElementAtOrDefault(index + 1)?.Calls[0].Departure - run.Calls[^1].Arrival;
            object?[] cells =
            [
                new Looking(duty.Trainset, index == 0 ? Look.Heading : Look.Plain),
                Week.NameOf(duty.Days),
                run.Name,
                run.IsEmptyRun ? "empty run" : run.Line,
                network.Stations[run.Calls[0].Station].Name,
                new ClockTime(run.Calls[0].Departure),
                network.Stations[run.Calls[^1].Station].Name,
                new ClockTime(run.Calls[^1].Arrival),
                stands is >= 0 and var seconds ? new Duration(seconds) : null,
                numbers.Of(run),
            ];
            yield return new PageRow(cells, run.IsEmptyRun ? Look.Aside : Look.Plain);
        }
    }
}
