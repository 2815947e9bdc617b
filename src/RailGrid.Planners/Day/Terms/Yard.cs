using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The trainsets of all fleets at one station: their price, and the fast form of <see cref="StablingRule"/>.
/// </summary>
/// <param name="stabling">Null if sets may stand anywhere, and need not be back by night.</param>
internal sealed class Yard(int station, Stabling? stabling, Board arrivals, Board departures)
{
    /// <summary>Of a trainset's price: enough that none is kept at work for nothing.</summary>
    private const double ShareIfThereAnyway = 0.05;

    private readonly bool isForTheNight = stabling?.IsPlace(station) ?? true;
    private readonly int room = stabling?.RoomAt(station) ?? int.MaxValue;
    private int mostGained;

    public int Station => station;

    public Board Arrivals => arrivals;

    public Board Departures => departures;

    public List<Terminus> Termini { get; } = [];

    public Tally Kept { get; private set; }

    public Tally Now { get; private set; }

    public bool IsTouched { get; set; }

    /// <summary>For a further set overnight, as far as its last count goes.</summary>
    public bool HasRoom { get; private set; }

    /// <summary>The factor on its faults.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>A set that leaves at the second at which another arrives has made room for it.</summary>
    private Backlog Gain => new(arrivals.Times, departures.Times, lag: 0);

    /// <summary>
    /// A place that is too full overnight is so again each time that all its sets are back. If those did not count,
    /// taking a set away for the night alone would look worse than leaving it.
    /// </summary>
    private double TimesAllAreBack =>
        new Backlog(arrivals.Times, departures.Times[Math.Min(1, departures.Count)..], lag: 0).HowOften(1);

    public void Count(Leniency leniency, double perSetOutOfBalance)
    {
        Tally tally = default;
        var sets = 0;
        var share = leniency.Trainsets is null ? 1 : ShareIfThereAnyway;
        foreach (var terminus in Termini)
        {
            terminus.Count(leniency.Softness);
            var stock = terminus.Now;
            sets += stock.Sets;
            tally.Cost += terminus.Fleet.PerTrainset * stock.Sets;
            tally.Pull += terminus.Fleet.PerTrainset * (share * stock.Soft - stock.Sets);
            tally.Faults += perSetOutOfBalance * Math.Abs(terminus.Surplus);
            if (!isForTheNight)
                tally.Faults += leniency.Room * TooMany(stock.Sets, stock.Often);
        }
        if (stabling is not null)
        {
            mostGained = Gain.Most(Math.Min(mostGained, arrivals.Count), out var often);
            if (mostGained == 0 && sets > room)
                often += TimesAllAreBack;
            tally.Faults += leniency.Room * TooMany(sets + mostGained - room, often);
            HasRoom = isForTheNight && sets < room;
        }
        tally.Faults *= Weight;
        Now = tally;
    }

    public void Keep()
    {
        Kept = Now;
        foreach (var terminus in Termini)
            terminus.Kept = terminus.Now;
        IsTouched = false;
    }

    public void Undo()
    {
        Now = Kept;
        foreach (var terminus in Termini)
            terminus.Now = terminus.Kept;
        IsTouched = false;
    }

    /// <summary>The times at which an arrival finds no room.</summary>
    public List<int> Overfull()
    {
        if (stabling is null)
            return [];
        var free = room - Termini.Sum(terminus => terminus.Kept.Sets);
        return free >= 0
            ? Gain.When(free + 1)
            : [.. departures.Times[..1], .. arrivals.Times[Math.Max(0, arrivals.Count - 1)..]];
    }

    /// <summary>The times at which a departure needs a set that could not have spent the night here.</summary>
    public List<int> Wanting(Terminus terminus) =>
        terminus.Kept.Sets > 0 && (!isForTheNight || Overfull().Count > 0)
            ? terminus.Debt.When(terminus.Kept.Sets)
            : [];

    /// <summary>
    /// The last of some sets counts for less when it is seldom one too many, so it can be won in steps.
    /// </summary>
    private static double TooMany(int sets, double often) => sets > 0 ? sets - 0.6 / (1 + often / 2) : 0;
}
