namespace RailGrid.Core;

/// <summary>
/// Cuts each trainset's day where its driver may be relieved, and where it stands for long. Nobody is relieved every
/// few minutes, so short runs are joined.
/// </summary>
internal sealed class PieceCutter(Network network, Settings settings)
{
    /// <summary>
    /// No driver stays with a trainset that stands for this long, even where nobody could take it over.
    /// </summary>
    private const int LongStand = 30 * Clock.Minute;

    private readonly CrewPlaces places = new(network, settings);

    /// <summary>Joining must not make a piece that nobody may drive.</summary>
    private readonly double longestJoined =
        Clock.Minute
        * Math.Min(settings.Get(CrewSettings.UsualPiece), settings.Get(CrewSettings.LongestSpell) ?? double.MaxValue);

    /// <summary>A piece is named by its trainset's number and its own.</summary>
    public Workload Cut(Circulation circulation) =>
        new(circulation.Duties.SelectMany((runs, index) => Cut(runs, trainset: index + 1)));

    private static bool IsLeft(Stint came, Stint goes) =>
        came.To.Station != goes.From.Station || goes.From.Departure - came.To.Arrival >= LongStand;

    /// <summary>Joins each to the one before it, if they belong together.</summary>
    private static List<Stint[]> Join(IEnumerable<Stint[]> parts, Func<Stint[], Stint[], bool> belong)
    {
        var joined = new List<Stint[]>();
        foreach (var part in parts)
        {
            if (joined is [.., var last] && !IsLeft(last[^1], part[0]) && belong(last, part))
                joined[^1] = [.. last, .. part];
            else
                joined.Add(part);
        }
        return joined;
    }

    private IEnumerable<NamedPiece> Cut(IReadOnlyList<Trip> runs, int trainset)
    {
        var shortest = Join(runs.SelectMany(StintsOf).Chunk(1), (before, _) => !places.IsRelief(before[^1].To.Station));
        var pieces = Join(shortest, (before, after) =>
            after[^1].To.Arrival - before[0].From.Departure <= longestJoined
        );
        foreach (var (index, stints) in pieces.Index())
        {
            var first = stints[0].From;
            var last = stints[^1].To;
            var piece = new Piece(trainset, first.Station, first.Departure, last.Station, last.Arrival);
            yield return new NamedPiece($"{trainset}-{index + 1}", $"{trainset}", piece, stints, new(Settings.File));
        }
    }

    /// <summary>A driver is relieved on the way only at a place that is named for it.</summary>
    private IEnumerable<Stint> StintsOf(Trip run)
    {
        var stops = run.Stops();
        var ends = stops
            .Where(
                (call, index) =>
                    index == 0 || index == stops.Length - 1 || places.Relief?.Contains(call.Station) == true
            )
            .ToList();
        return ends.Zip(ends.Skip(1), (from, to) => new Stint(run, from, to));
    }
}
