namespace RailGrid.Core;

/// <summary>A row of <c>portions.csv</c>: two lines may run coupled, either way, among some stations.</summary>
internal sealed record Portion(string Line, string WithLine, int[] Stations)
{
    /// <summary>The runs from stop to stop that a trip makes there.</summary>
    public List<StopRun> RunsOf(Trip trip) =>
        StopRun.Of(trip).FindAll(run => Stations.Contains(run.From) && Stations.Contains(run.To));
}

/// <summary>A run from one stop to the next at certain times, whichever trip makes it.</summary>
internal readonly record struct StopRun(int From, int Departure, int To, int Arrival)
{
    public static List<StopRun> Of(Trip trip)
    {
        var stops = trip.Stops();
        return
        [
            .. stops.Zip(stops.Skip(1), (from, to) =>
                new StopRun(from.Station, from.Departure, to.Station, to.Arrival)
            ),
        ];
    }
}

/// <summary>Where lines may run coupled. Two trips do if they have the same times wherever both run there.</summary>
internal sealed class Portions(IReadOnlyList<Portion> all)
{
    public static readonly TableShape Shape = new("portions.csv", ["line", "with_line", "from", "to"], []);
    public static readonly Portions None = new([]);

    public IReadOnlyList<Portion> All => all;

    public static Portions Read(TableCursor row, Network network)
    {
        var portions = new List<Portion>();
        string Line(string column) => row.KnownLine(row.Text(row.Column(column)), row.Column(column), network);
        row.ForEachRow(() =>
        {
            var from = row.Station(row.Column("from"), network);
            var to = row.Station(row.Column("to"), network);
            int[] StationsOf(string line) =>
                network.StationsBetween(from, to, line)
                ?? throw row.Fault(
                    $"line '{line}' does not run between {network.Stations[from].Id} and {network.Stations[to].Id}",
                    "Give two stations that both lines call at"
                );

            var stations = StationsOf(Line("line"));
            if (!StationsOf(Line("with_line")).ToHashSet().SetEquals(stations))
            {
                throw row.Fault(
                    "the two lines make different stops there",
                    "Give the stations between which they keep together"
                );
            }

            portions.Add(new Portion(Line("line"), Line("with_line"), stations));
        });
        return new Portions(portions);
    }

    /// <summary>Of the trips of one day.</summary>
    public Couplings CouplingsOf(IEnumerable<Trip> trips)
    {
        if (all.Count == 0)
            return Couplings.None;

        var ofLine = trips.Where(trip => !trip.IsEmptyRun).ToLookup(trip => trip.Line);
        return new Couplings([.. all.SelectMany(portion => Pairs(portion, ofLine))]);
    }

    private static IEnumerable<CoupledPair> Pairs(Portion portion, ILookup<string, Trip> ofLine)
    {
        var others = ofLine[portion.WithLine]
            .SelectMany(portion.RunsOf, (trip, run) => (trip, run))
            .ToLookup(own => own.run, own => own.trip);
        foreach (var trip in ofLine[portion.Line])
        {
            var runs = portion.RunsOf(trip);
            foreach (
                var other in runs.SelectMany(run => others[run])
                    .Distinct()
                    .Where(other => !ReferenceEquals(other, trip))
            )
            {
                var theirs = portion.RunsOf(other);
                StopRun[] shared = [.. runs.Intersect(theirs)];
                if (shared.Length == Math.Min(runs.Count, theirs.Count))
                    yield return new CoupledPair(trip, other, shared);
            }
        }
    }
}
