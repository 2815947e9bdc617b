using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One trainset's trips and empty runs in order, on some days that are alike.</summary>
internal sealed record StoredDuty(string Trainset, Days Days, Trip[] Runs);

/// <summary>Reads a stored plan's circulation.</summary>
internal sealed class StoredDuties
{
    private readonly List<(string Trainset, Trip Run)> runs = [];

    public StoredDuties(StoredPlan plan)
    {
        var named = plan.Trips.ToLookup(trip => trip.Name);
        foreach (var (trainset, name, days) in plan.Own(DutySheets.TripsShape, DutyFiles.ReadTrips) ?? [])
        {
            foreach (var trip in named[name].Where(trip => (trip.Days & days) != 0))
                runs.Add((trainset, trip with { Days = trip.Days & days }));
        }

        foreach (
            var (key, calls) in plan.Own(DutySheets.EmptyRunsShape, row => DutyFiles.ReadCalls(row, plan.Network)) ?? []
        )
        {
            Call[] passing = [.. calls.Select((call, at) => call with { Stops = at == 0 || at == calls.Count - 1 })];
            runs.Add((key.Trainset, new Trip(key.Name, "", 0, passing, key.Days & plan.Days) { IsEmptyRun = true }));
        }

        All = [.. runs.GroupBy(own => own.Trainset, own => own.Run).SelectMany(ByDays)];
        Trainsets = runs.ToLookup(own => own.Run.Name, own => own.Trainset);
    }

    public List<StoredDuty> All { get; }

    public IEnumerable<Trip> EmptyRuns => runs.Select(own => own.Run).Where(run => run.IsEmptyRun);

    private ILookup<string, string> Trainsets { get; }

    /// <summary>Null if it has none, or differs from day to day.</summary>
    public string? TrainsetOf(Trip run) => Trainsets[run.Name].Distinct().ToList() is [var only] ? only : null;

    private static IEnumerable<StoredDuty> ByDays(IGrouping<string, Trip> all)
    {
        Trip[] On(Days day) => [.. all.Where(run => run.Days.HasFlag(day)).OrderBy(run => run.Calls[0].Departure)];
        static string Key(Trip[] own) => string.Join('\n', own.Select(run => $"{run.Name} {run.Calls[0].Departure}"));
        return from days in Week.Each.GroupBy(day => Key(On(day)))
            where days.Key != ""
            select new StoredDuty(all.Key, days.Combined(), On(days.First()));
    }
}
