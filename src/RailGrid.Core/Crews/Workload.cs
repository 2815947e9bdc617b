namespace RailGrid.Core;

/// <summary>A stretch of one trainset's day that one driver must work. Its places are stations.</summary>
internal readonly record struct Piece(int Trainset, int From, int Start, int To, int End)
{
    public int Seconds => End - Start;
}

/// <summary>Some of a trip or of an empty run, from one of its calls to a later one.</summary>
internal sealed record Stint(Trip Run, Call From, Call To);

/// <param name="Stints">None if the piece was given as it is.</param>
internal sealed record NamedPiece(string Name, string Trainset, Piece Piece, Stint[] Stints, Location Where);

/// <summary>All the pieces of a day, in the order of their starts and then their ends.</summary>
internal sealed class Workload
{
    /// <summary>Four times New York's.</summary>
    public const int MostPieces = 30_000;

    public static readonly TableShape Shape = new(
        "pieces.csv",
        ["piece", "trainset", "from", "start", "to", "end"],
        []
    );

    public Workload(IEnumerable<NamedPiece> pieces)
    {
        Named = [.. pieces.OrderBy(own => (own.Piece.Start, own.Piece.End))];
        Pieces = Array.ConvertAll(Named, own => own.Piece);
        if (Pieces.Length > MostPieces)
        {
            throw new InputException(
                Named[0].Where with
                {
                    Line = 0,
                },
                $"there are more than {MostPieces:N0} pieces of work",
                $"Staff one part of the network at a time, or name fewer {CrewSettings.ReliefPlaces.Named}"
            );
        }
    }

    public NamedPiece[] Named { get; }

    public Piece[] Pieces { get; }

    public static Workload Read(TableCursor row, Network network)
    {
        var pieces = new Dictionary<string, NamedPiece>();
        var trainsets = new Dictionary<string, int>();
        var name = row.Column("piece");
        var spellings = new Spellings(row);
        row.ForEachRow(() =>
        {
            var trainset = spellings.Id(row.Column("trainset"));
            trainsets.TryAdd(trainset, trainsets.Count);
            var piece = new Piece(
                trainsets[trainset],
                row.Station(row.Column("from"), network),
                row.Time(row.Column("start")),
                row.Station(row.Column("to"), network),
                row.Time(row.Column("end"))
            );
            if (piece.End < piece.Start)
            {
                throw row.Invalid(
                    row.Column("end"),
                    "is before start",
                    "Correct one; a time after midnight is written 24:30"
                );
            }

            if (!pieces.TryAdd(row.Text(name), new NamedPiece(row.Text(name), trainset, piece, [], row.Where)))
            {
                throw row.Invalid(
                    name,
                    $"is already on line {pieces[row.Text(name)].Where.Line}",
                    "Give each piece a name of its own"
                );
            }
        });
        return pieces.Count > 0
            ? new Workload(pieces.Values)
            : throw new InputException(
                new(row.Layout.File),
                "there are no pieces",
                "Add one row a piece, or remove the file"
            );
    }

    /// <summary>For a scenario that has no <c>stations.csv</c>.</summary>
    public static Station[] PlacesIn(TableCursor row)
    {
        var ids = new List<string>();
        var spellings = new Spellings(row);
        row.ForEachRow(() => ids.AddRange(spellings.Id(row.Column("from")), spellings.Id(row.Column("to"))));
        return [.. ids.Distinct().Select(id => new Station(id, id, 0) { WalkIsDefault = true })];
    }

    public string Describe(int piece, Network network)
    {
        var (name, _, own, _, _) = Named[piece];
        return $"piece {name} ({network.Stations[own.From].Name} {Clock.Short(own.Start)} to "
            + $"{network.Stations[own.To].Name} {Clock.Short(own.End)})";
    }
}
