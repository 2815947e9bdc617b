namespace RailGrid.Core;

/// <summary>What happens on one hop.</summary>
/// <param name="Riding">Passengers aboard between the two stops.</param>
/// <param name="Boarded">Those of them who got on at its origin.</param>
/// <param name="LeftBehind">Passengers who wanted this train and did not fit.</param>
internal readonly record struct HopLoad(double Riding, double Boarded, double LeftBehind);

/// <summary>
/// Passengers who get off one hop to catch another. The hops are indices into <see cref="Loading.Hops"/>.
/// </summary>
internal readonly record struct Change(int From, int To, int Walk, double Passengers);

/// <summary>The passengers of one timetable. Totals of time are in seconds.</summary>
internal sealed class Loading(Hop[] hops, Accommodation[] trains, double passengers, PassengerRules rules)
{
    public Hop[] Hops { get; } = hops;

    /// <summary>By trip.</summary>
    public Accommodation[] Trains => trains;

    public HopLoad[] Loads { get; } = new HopLoad[hops.Length];

    public List<Change> Changes { get; } = [];

    public double Passengers => passengers;

    public double Served { get; set; }

    public double OriginWait { get; set; }

    public double TransferWait { get; set; }

    public double Transfers { get; set; }

    public double Walk { get; set; }

    public double Ride { get; set; }

    /// <summary>
    /// The riding and walking of the quickest ways, less what is left of them for those who did not arrive. It is 0
    /// unless the excess has a weight.
    /// </summary>
    public double Quickest { get; set; }

    /// <summary>Time aboard, by how far each train is from full seats to its capacity.</summary>
    public double Crowded { get; set; }

    public double Unserved => Math.Max(0, Passengers - Served);

    /// <summary>Counts a passenger once for each full train that they miss.</summary>
    public double LeftBehind => Loads.Sum(load => load.LeftBehind);

    public double PeakLoad => Loads.Length == 0 ? 0 : Loads.Max(load => load.Riding);

    public double PassengerMinutes =>
        rules.PassengerMinutes(OriginWait, TransferWait, Transfers, Unserved, Ride + Walk, Quickest, Crowded);

    public PassengerTime Time =>
        new(PassengerMinutes, (OriginWait + TransferWait + Ride + Walk) / 60, (OriginWait + TransferWait) / 60);
}
