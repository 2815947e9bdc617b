using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads the working timetable back from a workbook's line pages, as a scheduler has left them.</summary>
internal sealed class WorkbookTimetable(InputFile file, Scenario scenario, ReadOptions options)
{
    private readonly List<(Trip Run, string Trainset)> runs = [];

    public GivenTimetable Read()
    {
        foreach (var sheet in WorkbookRows.Sheets(file, options))
        {
            var where = $"{file.Name}, sheet '{sheet.Name}'";
            if (LinePageReader.IsOne(TableReader.FirstRows(sheet.Reading, 2)))
            {
                Add(
                    new LinePageReader(
                        where,
                        TableReader.FirstRows(sheet.Reading, int.MaxValue),
                        scenario.Network
                    ).Runs(),
                    where
                );
            }
        }

        Trip[] trips = [.. runs.Select(own => own.Run).Where(run => !run.IsEmptyRun)];
        if (trips.Length == 0)
        {
            throw new InputException(
                new(file.Name),
                "no sheet is a line's working timetable",
                "Give a workbook that export xlsx wrote, or a timetable.csv"
            );
        }

        return new GivenTimetable(file.Name, trips, Duties());
    }

    private void Add(List<(Trip Run, string Trainset)> more, string where)
    {
        var taken = runs.ToLookup(own => own.Run.Name, own => own.Run.Days);
        if (more.Find(own => (taken[own.Run.Name].Combined() & own.Run.Days) != 0).Run is { } twin)
        {
            throw new InputException(
                new(where, 2),
                $"the trip '{twin.Name}' is on an earlier sheet too",
                "Give each trip a name of its own"
            );
        }

        runs.AddRange(more);
    }

    private List<Trip[]>? Duties()
    {
        if (scenario.Operating.Stabling is null || runs.TrueForAll(own => own.Trainset == ""))
            return null;
        if (runs.Find(own => own.Trainset == "").Run is { } idle)
        {
            options.Warn(
                $"In {file.Name}, {idle.Name} has no trainset, so the cheapest circulation is taken in place of "
                    + "the workbook's."
            );
            return null;
        }

        return [.. runs.GroupBy(own => own.Trainset, own => own.Run).Select(Duty)];
    }

    /// <summary>An empty run is of the fleet whose trips its trainset works.</summary>
    private Trip[] Duty(IEnumerable<Trip> own)
    {
        var track = new FleetTrack(scenario.Operating.Fleets.Of(own.MinBy(run => run.IsEmptyRun)!));
        Trip OnTrack(Trip run) => run.IsEmptyRun ? track.EmptyRun(run.Name, run.Calls) with { Days = run.Days } : run;
        return [.. own.Select(OnTrack).OrderBy(run => run.Origin.Departure)];
    }
}
