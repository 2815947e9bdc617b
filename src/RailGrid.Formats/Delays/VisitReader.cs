using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>One row of the records: a train at a stop.</summary>
internal sealed record Visit(string Stop, double? Sequence, Stamp DueIn, Stamp DueOut)
{
    public Stamp? In { get; init; }

    public Stamp? Out { get; init; }

    public Stamp? OutOfPrevious { get; init; }
}

/// <summary>One trip on one date. A number that two vehicles ran under is two runs.</summary>
internal readonly record struct RunKey(DateOnly? Date, string Trip, string? Vehicle);

/// <summary>
/// Reads tables of actual and scheduled stop times, and leaves out what was not a timetabled service.
/// </summary>
internal sealed class VisitReader(DelayRequest request, ReadOptions options, LeftOut leftOut)
{
    /// <summary>They are all held in memory, and a week of a large metro is far fewer.</summary>
    public const int MostRows = 5_000_000;

    private readonly VisitHeadings headings = new(request.Columns);
    private readonly Dictionary<RunKey, List<Visit>> runs = [];

    /// <summary>From a table of trips, such as <c>trips_performed</c> of TIDES.</summary>
    private readonly Dictionary<(DateOnly?, string), string> unplanned = [];
    private int rows;

    public Dictionary<RunKey, List<Visit>> Read()
    {
        using var open = new OpenParts(options);
        var parts = open.At(request.Files).SelectMany(file => file).ToList();
        var faults = parts.ConvertAll(Read);
        if (faults.TrueForAll(fault => fault is not null))
        {
            throw faults.Find(_ => true)
                ?? new InputException(new(request.Files[0]), "the file is empty", "Give a table of stop times");
        }

        foreach (var (key, visits) in runs)
        {
            if (!unplanned.TryGetValue((key.Date, key.Trip), out var reason))
                continue;
            leftOut.Add(reason, key.Trip, visits.Count);
            runs.Remove(key);
        }
        return runs;
    }

    /// <summary>Why a trip's name or status shows it to be no timetabled service. Null if it is one.</summary>
    private static string? Unplanned(string trip, string status, string type)
    {
        var prefix = string.Concat(trip.TakeWhile(char.IsLetter)).ToUpperInvariant();
        if (prefix == "NONREV" || Names.Key(type) is not ("" or "inservice" or "revenue"))
            return "of trains that ran empty";
        if (prefix == "ADDED" || Names.Key(status) is "added" or "unscheduled" or "duplicated")
            return "of trains or stops that were added";
        return Names.Key(status) is "skipped" or "canceled" or "cancelled"
            ? "of trains or stops that were cancelled"
            : null;
    }

    /// <summary>Returns why the part is no table of stop times, if it is none.</summary>
    private InputException? Read(RidershipPart part)
    {
        using var row = TableReader.FindHeader(part.Name, part.Readings, headings.Score);
        bool Has(params string[] roles) => row is not null && roles.Any(role => headings.Of(role, row).Exists);
        string[][] needed =
        [
            [VisitRole.Trip],
            [VisitRole.Stop, VisitRole.Sequence],
            [VisitRole.ScheduledDeparture, VisitRole.ScheduledArrival],
            [VisitRole.Departure, VisitRole.Arrival, VisitRole.PreviousDeparture],
        ];
        if (Array.Find(needed, roles => !Has(roles)) is not { } missing)
        {
            ReadVisits(row!);
            return null;
        }

        if (Has(VisitRole.Trip) && Has(VisitRole.Status, VisitRole.TripType))
            ReadTrips(row!);
        else
            leftOut.Tables.Add(part.Name);
        return new InputException(
            new(part.Name, row?.Layout.HeaderLine ?? 0),
            $"no column is known for the {string.Join(" or ", missing)}",
            $"Name it with {RidershipOption.Column.Given($"{missing[0]}=HEADING")}. Each row is one train at one stop"
        );
    }

    private void ReadTrips(TableCursor row)
    {
        var keys = new TripColumns(row, headings, options.Order);
        row.ForEachRow(() =>
        {
            if (keys.Unplanned() is { } reason)
                unplanned[(keys.Key().Date, keys.Key().Trip)] = reason;
        });
    }

    private void ReadVisits(TableCursor row)
    {
        headings.RequireStated(row.Layout);
        var filter = new RowFilter(row.Layout, request.Where, request.Skip);
        var keys = new TripColumns(row, headings, options.Order);
        var stop = headings.Of(VisitRole.Stop, row);
        var sequence = headings.Of(VisitRole.Sequence, row);
        string[] timed =
        [
            VisitRole.ScheduledArrival,
            VisitRole.ScheduledDeparture,
            VisitRole.Arrival,
            VisitRole.Departure,
            VisitRole.PreviousDeparture,
        ];
        var times = timed.ToDictionary(
            role => role,
            role => new StampColumn(row, headings.Of(role, row), options.Order)
        );
        row.ForEachRow(() =>
        {
            if (!filter.Keeps(row))
                return;
            var key = keys.Key();
            var dueOut = times[VisitRole.ScheduledDeparture].Read();
            var dueIn = times[VisitRole.ScheduledArrival].Read() ?? dueOut;
            if ((keys.Unplanned() ?? (dueIn is null ? "with no scheduled time" : null)) is { } reason)
            {
                leftOut.Add(reason, key.Trip);
                return;
            }

            double? place = row.IsBlank(sequence) ? null : row.Number(sequence);
            var visit = new Visit(row.TextOrNull(stop) ?? $"{place}", place, dueIn!.Value, dueOut ?? dueIn.Value)
            {
                In = times[VisitRole.Arrival].Read(),
                Out = times[VisitRole.Departure].Read(),
                OutOfPrevious = times[VisitRole.PreviousDeparture].Read(),
            };
            Add(key, visit, row);
        });
    }

    private void Add(RunKey key, Visit visit, TableCursor row)
    {
        rows++;
        if (rows > MostRows)
        {
            throw new InputException(
                new(row.Layout.File),
                $"there are over {MostRows:N0} stop times",
                $"Choose some dates or lines with {RidershipOption.Where.Named}"
            );
        }

        runs.TryAdd(key, []);
        runs[key].Add(visit);
    }

    private sealed class TripColumns(TableCursor row, VisitHeadings headings, DateOrder order)
    {
        private readonly Column trip = headings.Of(VisitRole.Trip, row);
        private readonly Column vehicle = headings.Of(VisitRole.Vehicle, row);
        private readonly Column status = headings.Of(VisitRole.Status, row);
        private readonly Column type = headings.Of(VisitRole.TripType, row);
        private readonly DateColumn? dates = headings.Of(VisitRole.Date, row) is { Exists: true } date
            ? new(row, date, order)
            : null;

        public RunKey Key() => new(dates?.Read(), row.Text(trip), row.TextOrNull(vehicle));

        public string? Unplanned() =>
            VisitReader.Unplanned(row.Text(trip), row[status].ToString(), row[type].ToString());
    }
}
