namespace RailGrid.Core;

/// <summary>The files of a day's duties.</summary>
internal sealed class CrewSheets(Workload work, CrewRules rules, IReadOnlyList<Duty> duties)
{
    // The kinds of event.
    public const string SignOn = "sign on";
    public const string Drive = "drive";
    public const string DriveEmpty = "drive empty";
    public const string Ride = "ride";
    public const string Break = "break";
    public const string UnpaidBreak = "unpaid break";
    public const string SignOff = "sign off";

    public static readonly TableShape Duties = new(
        "duties.csv",
        ["duty", "piece"],
        ["trainset", "from", "start", "to", "end"]
    );

    public static readonly TableShape Events = new(
        "duty_events.csv",
        ["duty", "event", "from", "start", "to", "end"],
        ["piece", "trainset", "trip"]
    );

    public Sheet[] All() =>
        [
            new(
                Workload.Shape.File,
                Workload.Shape.Header,
                work.Named.OrderBy(own => own.Piece.Trainset).Select(Cells)
            ),
            new(
                Duties.File,
                Duties.Header,
                duties.SelectMany(
                    duty => duty.Numbers,
                    object?[] (duty, piece) => [duty.Name, .. Cells(work.Named[piece])]
                )
            ),
            new(Events.File, Events.Header, duties.SelectMany(EventsOf)),
        ];

    /// <summary>Reads duties that were made anywhere.</summary>
    public static List<Duty> Read(TableCursor row, Workload work, CrewRules rules)
    {
        var numbers = work.Named.Index().ToDictionary(own => own.Item.Name, own => own.Index);
        var numbered = NumberedIds.Index(numbers.Values, number => work.Named[number].Name);
        var piece = row.Column("piece");
        var spellings = new Spellings(row);
        var rows = new List<(string Duty, int Piece)>();
        row.ForEachRow(() =>
        {
            if (!numbers.TryGetValue(row.Text(piece), out var number))
            {
                number = numbered.Matching(row[piece]) is [var only]
                    ? only
                    : throw row.Invalid(
                        piece,
                        "is no piece of the work",
                        $"Correct it, or put the {Workload.Shape.File} that these duties are for in the scenario"
                    );
            }

            rows.Add((spellings.Id(row.Column("duty")), number));
        });
        return
        [
            .. rows.GroupBy(own => own.Duty, own => own.Piece)
                .Select(own => new Duty(own.Key, [.. own.Order()], work.Pieces, rules)),
        ];
    }

    private object?[] Cells(NamedPiece own) =>
        [own.Name, own.Trainset, .. Cells(own.Piece.From, own.Piece.Start, own.Piece.To, own.Piece.End)];

    /// <summary>
    /// A clock has no time before 00:00, so a duty that signs on then is written as if it did at midnight.
    /// </summary>
    private object?[] Cells(int from, int start, int to, int end) =>
        [
            rules.Network.Stations[from].Id,
            Clock.Format(Math.Max(0, start)),
            rules.Network.Stations[to].Id,
            Clock.Format(Math.Max(0, end)),
        ];

    private List<object?[]> EventsOf(Duty duty)
    {
        var rows = new List<object?[]>();
        void Add(string kind, int from, int start, int to, int end, NamedPiece? piece = null, string? trip = null) =>
            rows.Add([duty.Name, kind, .. Cells(from, start, to, end), piece?.Name, piece?.Trainset, trip]);
        void AddRide(int from, int start, int to, int seconds)
        {
            if (from != to)
                Add(Ride, from, start, to, start + seconds);
        }

        var (_, home, rideIn) = duty.Home!;
        Add(SignOn, home, duty.SignsOn, home, duty.SignsOn + rules.SignOn);
        AddRide(home, duty.SignsOn + rules.SignOn, duty.Pieces[0].From, rideIn);
        foreach (var (place, piece) in duty.Pieces.Index())
        {
            var named = work.Named[duty.Numbers[place]];
            if (named.Stints.Length == 0)
                Add(Drive, piece.From, piece.Start, piece.To, piece.End, named);
            foreach (var (run, from, to) in named.Stints)
            {
                Add(
                    run.IsEmptyRun ? DriveEmpty : Drive,
                    from.Station,
                    from.Departure,
                    to.Station,
                    to.Arrival,
                    named,
                    run.Name
                );
            }

            if (place == duty.Gaps.Length)
                break;

            var gap = duty.Gaps[place];
            var rests = piece.End + (gap.Place == piece.To ? 0 : gap.Ride!.Value);
            AddRide(piece.To, piece.End, gap.Place, gap.Ride!.Value);
            if (gap is { IsSplit: true } or { IsBreak: true, Rest: > 0 })
                Add(gap.IsSplit ? UnpaidBreak : Break, gap.Place, rests, gap.Place, rests + gap.Rest);
            AddRide(gap.Place, rests + gap.Rest, duty.Pieces[place + 1].From, gap.Ride.Value);
        }

        var (end, rideOut) = duty.WayHome!.Value;
        AddRide(duty.Pieces[^1].To, duty.Pieces[^1].End, end, rideOut);
        Add(SignOff, end, duty.SignsOff - rules.SignOff, end, duty.SignsOff);
        return rows;
    }
}
