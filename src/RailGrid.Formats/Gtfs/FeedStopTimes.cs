using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads <c>stop_times.txt</c> and <c>frequencies.txt</c> into the trips that are wanted.</summary>
/// <param name="trips">Every trip of the feed by its id; null for one that is not wanted.</param>
/// <param name="ofOtherDates">Those of them that are of the wanted routes.</param>
internal sealed class FeedStopTimes(
    FeedFiles feed,
    Dictionary<string, FeedTrip?> trips,
    HashSet<string> ofOtherDates,
    Action<Phrase> note
)
{
    /// <summary>The <c>pickup_type</c> or <c>drop_off_type</c> that lets nobody on, or off.</summary>
    private const int NotAvailable = 1;
    private readonly HashSet<string> stopsOfOtherDates = [];
    private readonly HashSet<string> stopsOfOtherRoutes = [];

    /// <summary>
    /// Once the calls are read: the stations that no wanted trip tells of, but other routes' trips do.
    /// </summary>
    public HashSet<FeedStop> OfOtherRoutesAlone(Dictionary<string, FeedStop> stops)
    {
        IEnumerable<FeedStop> Tops(HashSet<string> ids) => ids.Where(stops.ContainsKey).Select(id => stops[id].Top);
        return [.. Tops(stopsOfOtherRoutes).Except(Tops(stopsOfOtherDates))];
    }

    public void ReadCalls(Dictionary<string, FeedStop> stops)
    {
        string[] required = ["trip_id", "arrival_time", "departure_time", "stop_id", "stop_sequence"];
        using var row = feed.Open("stop_times.txt", required);
        var id = row.Column("trip_id");
        var cells = new CallCells(row, stops);
        var stop = row.Column("stop_id");
        var isOfOtherDates = ofOtherDates.GetAlternateLookup<ReadOnlySpan<char>>();
        var tripWithId = trips.GetAlternateLookup<ReadOnlySpan<char>>();
        var calls = 0;
        var untimed = 0;
        var strays = 0;
        string? firstStray = null;
        void ReadRow()
        {
            if (!tripWithId.TryGetValue(row.Filled(id), out var trip))
            {
                firstStray ??= $"{row.Where}: trip '{row[id]}'";
                strays++;
            }
            if (trip is null)
            {
                var seen = isOfOtherDates.Contains(row[id]) ? stopsOfOtherDates : stopsOfOtherRoutes;
                seen.GetAlternateLookup<ReadOnlySpan<char>>().Add(row[stop]);
                return;
            }
            calls++;
            if (calls > Limits.Calls)
                throw TooManyCalls(row.Where);
            var call = cells.Read();
            trip.Calls.Add(call);
            if (!call.IsTimed)
                untimed++;
        }

        // A faulty row spoils only its trip, which the user may choose to leave out.
        bool BlameTrip(Fault fault)
        {
            if (!tripWithId.TryGetValue(row[id], out var trip))
                return !row.IsBlank(id) || row.FilledCells().Length == 1;
            if (trip is not null)
                trip.Fault ??= fault;
            return calls <= Limits.Calls;
        }
        row.ForEachRow(ReadRow, BlameTrip);
        if (strays > 0)
            feed.Options.Warn($"{firstStray} is not in trips.txt. {strays:N0} such rows are left out.");
        if (untimed > 0)
            note($"Filled in {untimed:N0} blank times, in proportion to distance.");
    }

    /// <summary>
    /// By the reference, runs start every <c>headway_secs</c> from <c>start_time</c>, and the last one before
    /// <c>end_time</c>.
    /// </summary>
    public void ReadFrequencies()
    {
        if (!feed.Has("frequencies.txt"))
            return;
        using var row = feed.Open("frequencies.txt", "trip_id", "start_time", "end_time", "headway_secs");
        var id = row.Column("trip_id");
        var start = row.Column("start_time");
        var end = row.Column("end_time");
        var headway = row.Column("headway_secs");
        var runs = 0;
        var calls = 0L;
        var instants = new List<(FeedTrip Trip, int Start)>();
        void ReadRow()
        {
            if (trips.GetValueOrDefault(row.Text(id)) is not { } trip)
                return;
            var first = row.Time(start);
            var until = row.Time(end);
            var every = row.Whole(headway, least: 1);
            if (until < first)
            {
                throw row.Invalid(
                    end,
                    "is before start_time",
                    "Correct one; a time after midnight is written 24:30:00"
                );
            }
            long mostRuns = (until - first) / every + 1;
            calls += mostRuns * Math.Max(1, trip.Calls.Count);
            if (calls > Limits.Calls)
                throw TooManyCalls(row.Where);
            trip.Starts ??= [];
            for (var time = first; time < until; time += every)
            {
                if (trip.Starts.Add(time))
                    runs++;
            }
            if (until == first)
                instants.Add((trip, first));
        }
        feed.ReadRows(row, ReadRow, () => trips.GetValueOrDefault(row[id].ToString()) is null);

        // Beside other rows such a one adds nothing, but a trip must not vanish.
        var single = instants.FindAll(instant => instant.Trip.Starts!.Count == 0);
        single.ForEach(instant => instant.Trip.Starts!.Add(instant.Start));
        if (single.Count > 0)
            note($"Took {single.Count:N0} rows of frequencies.txt that end when they start as one trip each.");
        if (runs > 0)
            note($"Wrote out frequencies.txt as {runs:N0} evenly spaced trips.");
    }

    private static InputException TooManyCalls(Location where) =>
        new(
            where,
            $"the trips make more than {Limits.Calls:N0} calls",
            $"Import fewer with {DateOption.Date.Named}, {FeedOption.Route.Named} or {FeedOption.RouteType.Named}"
        );

    private sealed class CallCells(TableCursor row, Dictionary<string, FeedStop> stops)
    {
        private readonly Column arrival = row.Column("arrival_time");
        private readonly Column departure = row.Column("departure_time");
        private readonly Column stop = row.Column("stop_id");
        private readonly Column sequence = row.Column("stop_sequence");
        private readonly Column pickup = row.Column("pickup_type");
        private readonly Column dropOff = row.Column("drop_off_type");
        private readonly Column distance = row.Column("shape_dist_traveled");
        private readonly Dictionary<string, FeedStop>.AlternateLookup<ReadOnlySpan<char>> stopWithId =
            stops.GetAlternateLookup<ReadOnlySpan<char>>();
        private ILookup<string, FeedStop>? numbered;
        private int strangers;

        public FeedCall Read()
        {
            return new FeedCall(
                row.Whole(sequence, 0, int.MaxValue),
                stopWithId.TryGetValue(row.Filled(stop), out var at) ? at : NumberedStop(),
                Arrival: Time(arrival, otherwise: departure),
                Departure: Time(departure, otherwise: arrival),
                PicksUp: !Forbids(pickup),
                SetsDown: !Forbids(dropOff),
                Distance: row.IsBlank(distance) ? float.NaN : (float)row.Number(distance),
                row.Line
            );
        }

        private FeedStop NumberedStop()
        {
            numbered ??= NumberedIds.Index(stops.Values, known => known.Id);
            if (numbered.Matching(row[stop]) is [var same])
                return same;

            // Searching for the nearest is slow, and only the first few faults are shown.
            strangers++;
            var fix = strangers <= 100 ? Spelling.Suggest(row.Text(stop), stops.Keys) : "Add it";
            throw row.Invalid(stop, "is not in stops.txt", fix);
        }

        private int Time(Column column, Column otherwise)
        {
            if (
                row[column] is [>= '1' and <= '9', _, _, ':', ..] or [>= '7' and <= '9', _, ':', ..]
                && !Clock.TryParse(row[column], out _)
            )
            {
                throw row.Invalid(
                    column,
                    $"is later than {Clock.Short(Clock.Latest)}, where a timetable ends",
                    "Split the trip"
                );
            }

            if (!row.IsBlank(column))
                return row.Time(column);
            return row.IsBlank(otherwise) ? FeedCall.Untimed : row.Time(otherwise);
        }

        private bool Forbids(Column column) => !row.IsBlank(column) && row.Whole(column, 0, 3) == NotAvailable;
    }
}
