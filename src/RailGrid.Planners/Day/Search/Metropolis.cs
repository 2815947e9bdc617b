using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Keeps a move if it makes the day better, or worse by less than chance allows. The allowance is drawn first, so a
/// move is refused as soon as the stages still to come could not make up for it.
/// </summary>
internal sealed class Metropolis(Draft draft)
{
    /// <summary>
    /// Connections are not expected to gain more than this many times what they do when they gain at all.
    /// </summary>
    private const double Hope = 3;

    /// <summary>That mean goes by about this many gains.</summary>
    private const int Memory = 200;

    /// <summary>Passenger seconds, for the root of a move's trains.</summary>
    private double usualGain;
    private int gains;

    // The day's faults on the track and at stations: the most that those stages could gain.
    private double onTrack;
    private double atStations;

    /// <summary>Only such moves are hoped to mend a fault at a station, which is dear to price.</summary>
    public bool IsAtAFault { get; set; } = true;

    /// <summary>Whenever the draft's faults have changed other than by its own decisions.</summary>
    public void Recount()
    {
        onTrack = draft.Pricing.Conflicts(Stage.Track);
        atStations = draft.Pricing.Conflicts(Stage.Stations);
    }

    /// <summary>Keeps the move that has been made, or undoes it.</summary>
    public bool Decide(Prices prices, RandomStream random)
    {
        var isKept = IsWithin(-prices.Temperature * Math.Log(1 - random.Fraction()) - prices.LeastGain, prices);
        if (isKept)
            draft.Keep();
        else
            draft.Undo();
        return isKept;
    }

    private bool IsWithin(double allowed, Prices prices)
    {
        var journeys = draft.Pricing.LastConnections;
        var size = Math.Sqrt(draft.Swaps);
        var hoped = new Tally
        {
            Seconds = gains < Memory / 10 ? 1e12 : Hope * usualGain * size,
            Faults = journeys.MostRelief + (IsAtAFault ? atStations : 0),
        };
        var change = draft.Change(Stage.Service);
        if (prices.Of(change - hoped) - prices.Fault * onTrack > allowed)
            return false;

        var track = draft.Change(Stage.Track);
        change += track;
        if (prices.Of(change - hoped) > allowed)
            return false;

        var connections = draft.Change(Stage.Connections);
        change += connections;
        if (connections.Seconds <= 0)
        {
            gains = Math.Min(Memory, gains + 1);
            usualGain += (-connections.Seconds / size - usualGain) / gains;
        }
        if (prices.Of(change) - prices.Fault * hoped.Faults > allowed)
            return false;

        var stations = draft.Change(Stage.Stations);
        change += stations;
        if (prices.Of(change) - prices.Fault * journeys.MostRelief > allowed)
            return false;

        change.Faults += journeys.Try();
        if (prices.Of(change) > allowed)
            return false;
        onTrack = Math.Max(0, onTrack + track.Faults);
        atStations = Math.Max(0, atStations + stations.Faults);
        return true;
    }
}
